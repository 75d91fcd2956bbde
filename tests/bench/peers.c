/* Our plugins against the floating-point ones that people use, in one process. */

#include "formats/lv2/uri.h"
#include "tests/bench/bench.h"
#include "tests/bench/timing.h"
#include "tests/support/rig.h"

#include <lv2/state/state.h>
#include <math.h>
#include <string.h>

enum {
    ROUNDS = 15
};

/* Against the peer, in short blocks and with a control moving. */
static const double busy_target = 0.75;

/* Silence may take this share of our own playing time, or else this many nanoseconds a frame. */
static const double silent_share = 0.1;
static const double silent_time = 1;

#define CALF "http://calf.sourceforge.net/plugins/"
#define GX "http://guitarix.sourceforge.net/plugins/"
#define MDA "http://drobilla.net/plugins/mda/"
#define X42 "http://gareus.org/oss/lv2/"

typedef struct {
    const char *name; /* ours, or the peer's title */
    const char *settings;
    const char *knob; /* the control that is swept */
} Side;

typedef struct {
    Side ours;
    const char *uri;
    Side peer;
    double target;
    unsigned taps;
} Match;

static const Match matches[] = {
    {{"drive_stereo", "", "gain"}, CALF "Saturator", {"Calf Saturator", "", "drive"}, 0.5, 0},
    {{"amp", "", "gain"}, GX "gx_amp#GUITARIX", {"GxAmplifier", "", "PreGain"}, 0.5, 0},
    {{"amp", "voice=lead gain=10", "treble"},
     GX "gx_amp#GUITARIX",
     {"GxAmplifier, against lead", "", "Treble"},
     1,
     0},
    {{"gate", "", "threshold"},
     "http://lsp-plug.in/plugins/lv2/gate_mono",
     {"LSP Gate Mono", "", "gt"},
     0.5,
     0},
    {{"eq", TS_SIX_BANDS, "freq3"},
     X42 "fil4#mono",
     {"x42 fil4 mono", "LSgain=3 gain1=-3 gain2=3 gain3=-3 gain4=3 HSgain=-3", "freq2"},
     0.5,
     0},
    {{"delay", "", "feedback"}, MDA "DubDelay", {"MDA DubDelay", "", "feedback"}, 0.5, 0},
    {{"chorus_stereo", "", "depth"},
     GX "gx_chorus_stereo#_chorus_stereo",
     {"GxChorus-Stereo", "", "depth"},
     0.5,
     0},
    {{"flanger_stereo", "", "depth"}, CALF "Flanger", {"Calf Flanger", "", "mod_depth"}, 0.5, 0},
    {{"ensemble_stereo", "voices=8", "depth"},
     CALF "MultiChorus",
     {"Calf MultiChorus", "voices=8", "mod_depth"},
     0.5,
     0},
    {{"tremolo_stereo", "", "depth"},
     CALF "Pulsator",
     {"Calf Pulsator", "amount=0.8", "amount"},
     0.5,
     0},
    {{"crusher", "", "rate"}, MDA "Degrade", {"MDA Degrade", "", "rate"}, 0.5, 0},
    {{"reverb_stereo", "", "decay"}, "urn:ardour:a-reverb", {"ACE Reverb", "", "roomsz"}, 0.5, 0},
    {{"plate_stereo", "", "decay"},
     "urn:dragonfly:plate",
     {"Dragonfly Plate", "", "decay"},
     0.5,
     0},
    {{"hall_stereo", "", "decay"},
     "https://github.com/michaelwillis/dragonfly-reverb",
     {"Dragonfly Hall", "", "decay"},
     0.2,
     0},
    {{"convolver", "", "mix"},
     X42 "zeroconvolv#Mono",
     {"x42 zeroconvo, 1,024 taps", "", ""},
     0.5,
     1024},
    {{"convolver", "", "mix"},
     X42 "zeroconvolv#Mono",
     {"x42 zeroconvo, 48,000 taps", "", ""},
     0.5,
     48000},
    {{"compressor", "", "threshold"},
     "http://lsp-plug.in/plugins/lv2/compressor_mono",
     {"LSP Compressor Mono", "", "al"},
     0.5,
     0},
    {{"wah", "", "position"}, GX "gx_colwah_#_colwah_", {"GxWah", "", "WAH"}, 0.5, 0},
    {{"phaser_stereo", "stages=6", "depth"},
     CALF "Phaser",
     {"Calf Phaser", "stages=6", "mod_depth"},
     0.5,
     0},
    {{"pitch", "", "semitones"},
     GX "gx_detune_#_detune_",
     {"Gxdetune", "DETUNE=0.2 OCTAVE=1", "DETUNE"},
     0.5,
     0},
    {{"tuner", "", "reference"}, X42 "tuna#one", {"x42 Instrument Tuner", "", "tuning"}, 0.5, 0},
};

static const void *retrieve_path(LV2_State_Handle path, uint32_t key, size_t *size, uint32_t *type,
                                 uint32_t *flags)
{
    *size = strlen(path) + 1;
    *type = ts_host_map(LV2_ATOM__Path);
    *flags = LV2_STATE_IS_POD;
    return g_str_has_suffix(g_quark_to_string(key), "#ir") ? path : NULL;
}

static char *same_path(G_GNUC_UNUSED LV2_State_Map_Path_Handle handle, const char *path)
{
    return strdup(path);
}

/* Both convolvers keep their file in a property whose name ends in "#ir". */
static void load_response(TsHosted *hosted, char *path)
{
    LV2_State_Map_Path map = {NULL, same_path, same_path};
    const LV2_Feature mapping = {LV2_STATE__mapPath, &map};
    const LV2_Feature scheduling = {LV2_WORKER__schedule, &hosted->worker.schedule};
    const LV2_Feature *const features[] = {&mapping, &scheduling, NULL};
    const LV2_State_Interface *const state =
        lilv_instance_get_extension_data(hosted->instance, LV2_STATE__interface);
    if (state->restore(lilv_instance_get_handle(hosted->instance), retrieve_path, path, 0,
                       features) != LV2_STATE_SUCCESS) {
        g_error("%s does not load %s", lilv_instance_get_uri(hosted->instance), path);
    }
    ts_worker_serve(&hosted->worker, hosted->instance);
}

static void set_numbers(TsHosted *hosted, const char *settings)
{
    g_auto(GStrv) words = g_strsplit_set(settings, " =", -1);
    for (char **word = words; word[0] != NULL; word += 2) {
        *ts_hosted_control(hosted, word[0]) = (float)g_ascii_strtod(word[1], NULL);
    }
}

typedef struct {
    const char *symbol;
    double time;
} Sweep;

static Sweep dearest_sweep(const TsRig *rig, const TsSignal *audio)
{
    Sweep dearest = {"", 0};
    for (uint32_t i = 0; i < rig->effect->control_count; i++) {
        const TsControl *const control = &rig->effect->controls[i];
        if (!ts_control_is_continuous(control) || control->role == TS_ROLE_OUTPUT) {
            continue;
        }
        TsTiming timing = ts_timing_new(rig->hosted, control->symbol, true);
        for (int round = 0; round < ROUNDS; round++) {
            ts_timing_play(&timing, TS_IN_MOTION, audio);
        }
        if (timing.best[TS_IN_MOTION] > dearest.time) {
            dearest = (Sweep){control->symbol, timing.best[TS_IN_MOTION]};
        }
        ts_timing_clear(&timing);
    }
    return dearest;
}

static void print_figure(double figure, double target)
{
    g_print(" %.2f%s |", figure, figure >= target + 0.005 ? ", missed" : "");
}

static void print_row(const Match *match, const TsTiming *ours, const TsTiming *peer, Sweep dearest,
                      double silent)
{
    g_print("| %s | %s | %.1f | %.1f | %.1f |", match->ours.name, match->peer.name,
            ours->best[TS_USUAL], peer->best[TS_USUAL], match->target);
    const double targets[TS_SCENARIOS] = {[TS_USUAL] = match->target,
                                          [TS_SHORT] = fmax(busy_target, match->target),
                                          [TS_IN_MOTION] = fmax(busy_target, match->target),
                                          [TS_OFF_TICK] = HUGE_VAL,
                                          [TS_SHORT_OFF_TICK] = HUGE_VAL,
                                          [TS_WORST] = HUGE_VAL};
    for (int scenario = 0; scenario < TS_SCENARIOS; scenario++) {
        print_figure(ours->best[scenario] / peer->best[scenario], targets[scenario]);
    }
    g_print(" `%s`", dearest.symbol);
    print_figure(dearest.time / peer->best[TS_IN_MOTION], targets[TS_IN_MOTION]);
    print_figure(silent, fmax(silent_share * ours->best[TS_USUAL], silent_time));
    g_print("\n");
}

static void run_match(TsHost *host, const Match *match, const TsSignal *audio, const char *folder)
{
    g_autofree char *uri = g_strconcat(TS_URI_PREFIX, match->ours.name, NULL);
    g_autoptr(TsHosted) our_plugin = ts_hosted_new(host, uri, TS_BENCH_RATE);
    g_autoptr(TsHosted) peer_plugin = ts_hosted_new(host, match->uri, TS_BENCH_RATE);
    if (our_plugin == NULL || peer_plugin == NULL) {
        g_print("| %s | %s is not installed |\n", match->ours.name,
                our_plugin == NULL ? uri : match->peer.name);
        return;
    }
    TsRig rig = ts_rig_around(our_plugin, TS_BENCH_RATE);
    ts_rig_set(&rig, "%s", match->ours.settings);
    set_numbers(peer_plugin, match->peer.settings);
    if (match->taps > 0) {
        g_autofree char *path = ts_bench_response(folder, match->taps);
        load_response(our_plugin, path);
        load_response(peer_plugin, path);
    }

    TsTiming ours = ts_timing_new(our_plugin, match->ours.knob, true);
    TsTiming peer = ts_timing_new(peer_plugin, match->peer.knob, false);
    for (int round = 0; round < ROUNDS; round++) {
        ts_timing_round(&ours, audio);
        ts_timing_round(&peer, audio);
    }
    const Sweep dearest = dearest_sweep(&rig, audio);
    print_row(match, &ours, &peer, dearest, ts_timing_silence(&ours, ROUNDS));
    ts_timing_clear(&ours);
    ts_timing_clear(&peer);
}

void ts_bench_peers(const char *only, const char *folder)
{
    const char *const usual = g_getenv("LV2_PATH");
    g_autofree char *path =
        g_strconcat(TS_LV2_DIR ":", usual != NULL ? usual : "/usr/lib/lv2", NULL);
    g_autoptr(TsHost) host = ts_host_new(path);
    g_autoptr(TsSignal) audio = ts_guitar(TS_BENCH_RATE, 1, "e_fifths");

    g_print("\n| Ours | Peer | Ours, ns | Peer, ns | Target | Ratio | Blocks of 16 | In motion | "
            "Off the tick | The same, of 16 | Worst block | Dearest control | Silence, ns |\n"
            "|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(matches); i++) {
        if (g_str_has_prefix(matches[i].ours.name, only)) {
            run_match(host, &matches[i], audio, folder);
        }
    }
}

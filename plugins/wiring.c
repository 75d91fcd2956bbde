#include "plugins/wiring.h"

#include "common/dsp/block.h"
#include "common/effects/registry.h"
#include "formats/audio/samples.h"
#include "formats/lv2/uri.h"

#include <string.h>

/* What follows `prefix` in `text`, or NULL. */
static const char *after(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text != NULL && strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

bool ts_wiring_init(TsWiring *wiring, const char *uri, double rate)
{
    if (ts_whole_rate(rate) == 0) {
        return false;
    }
    for (uint32_t i = 0; i < ts_effect_count(); i++) {
        const char *const suffix = after(after(uri, TS_URI_PREFIX), ts_effect_at(i)->name);
        if (suffix != NULL && (*suffix == '\0' || strcmp(suffix, TS_STEREO_SUFFIX) == 0)) {
            *wiring = (TsWiring){
                .effect = ts_effect_at(i), .stereo = *suffix != '\0', .rate = ts_whole_rate(rate)};
            return true;
        }
    }
    return false;
}

void ts_wiring_connect(TsWiring *wiring, uint32_t index, void *data)
{
    const TsPort port = ts_port_at(wiring->effect, wiring->stereo, index);
    switch (port.kind) {
    case TS_PORT_AUDIO_IN:
        wiring->in[port.number] = data;
        break;
    case TS_PORT_AUDIO_OUT:
        wiring->out[port.number] = data;
        break;
    case TS_PORT_ENABLED:
        wiring->enabled = data;
        break;
    case TS_PORT_CONTROL:
        wiring->controls[port.number] = data;
        break;
    case TS_PORT_POSITION:
        wiring->position = data;
        break;
    case TS_PORT_PEAK:
        wiring->peaks[port.number] = data;
        break;
    default:
        break;
    }
}

bool ts_wiring_is_bypassed(const TsWiring *wiring)
{
    return wiring->enabled != NULL && *wiring->enabled <= 0.0F;
}

static uint32_t bits_at(const float *port)
{
    uint32_t bits = UINT32_MAX; /* a NaN, which stands for the default */
    if (port != NULL) {
        memcpy(&bits, port, sizeof bits);
    }
    return bits;
}

static bool controls_are_as_seen(const TsWiring *wiring)
{
    uint32_t changes = 0;
    for (uint32_t i = 0; i < wiring->effect->control_count; i++) {
        changes |= bits_at(wiring->controls[i]) ^ wiring->seen[i];
    }
    return changes == 0 && wiring->all_seen;
}

__attribute__((noinline)) static void pass_on_changes(TsWiring *wiring, TsInstance *instance)
{
    for (uint32_t i = 0; i < wiring->effect->control_count; i++) {
        const TsControl *const control = &wiring->effect->controls[i];
        const uint32_t bits = bits_at(wiring->controls[i]);
        if ((bits != wiring->seen[i] || !wiring->all_seen) && control->role != TS_ROLE_OUTPUT) {
            ts_instance_set(instance, i, ts_control_from_float(control, bits));
        }
        wiring->seen[i] = bits;
    }
    wiring->all_seen = true;
}

void ts_wiring_read_controls(TsWiring *wiring, TsInstance *instance)
{
    ts_instance_enable(instance, !ts_wiring_is_bypassed(wiring));
    if (!controls_are_as_seen(wiring)) {
        pass_on_changes(wiring, instance);
    }
}

void ts_wiring_write_readings(const TsWiring *wiring, const TsInstance *instance)
{
    for (uint32_t i = 0; wiring->effect->read != NULL && i < wiring->effect->control_count; i++) {
        if (wiring->controls[i] != NULL && wiring->effect->controls[i].role == TS_ROLE_OUTPUT) {
            *wiring->controls[i] = (float)ts_instance_get(instance, i) / (float)TS_VALUE_ONE;
        }
    }
}

/* A tick at a time: in short blocks, a loop of any length takes longer to start than to run. */
#define EACH_FRAME(frames, statement)                            \
    do {                                                         \
        size_t done = 0;                                         \
        for (; done + TS_TICK <= (frames); done += TS_TICK) {    \
            TS_SIDE_BY_SIDE for (size_t n = 0; n < TS_TICK; n++) \
            {                                                    \
                const size_t i = done + n;                       \
                statement;                                       \
            }                                                    \
        }                                                        \
        for (size_t i = done; i < (frames); i++) {               \
            statement;                                           \
        }                                                        \
    } while (0)

TS_INLINE void take(TsSample *restrict audio, const float *in, uint32_t frames)
{
    EACH_FRAME(frames, audio[i] = ts_sample_from_float(in[i]));
}

TS_INLINE void give(float *restrict out, const TsSample *audio, uint32_t frames)
{
    EACH_FRAME(frames, out[i] = ts_sample_to_float(audio[i]));
}

TS_VECTORISED static void play_block(const TsWiring *wiring, TsPlay play, void *player,
                                     uint32_t first, uint32_t frames)
{
    TsSample samples[TS_MAX_CHANNELS][TS_BLOCK];
    take(samples[0], wiring->in[0] + first, frames);
    if (wiring->stereo) {
        take(samples[1], wiring->in[1] + first, frames);
    }
    play(player, (TsSample *const[]){samples[0], samples[1]}, frames);
    give(wiring->out[0] + first, samples[0], frames);
    if (wiring->stereo) {
        give(wiring->out[1] + first, samples[1], frames);
    }
}

/* Where bypass has left a sample alone, the host gets its own float back, with the digits
 * that the core has no room for. The next plugin reads the same sample either way. */
TS_VECTORISED static void play_bypassed(const TsWiring *wiring, TsPlay play, void *player,
                                        uint32_t first, uint32_t frames)
{
    const uint32_t channels = wiring->stereo ? 2 : 1;
    const float ceiling = -ts_sample_to_float(TS_SAMPLE_MIN);
    float original[TS_MAX_CHANNELS][TS_BLOCK];
    for (uint32_t c = 0; c < channels; c++) {
        memcpy(original[c], wiring->in[c] + first, frames * sizeof(float));
    }
    play_block(wiring, play, player, first, frames);
    for (uint32_t c = 0; c < channels; c++) {
        float *const out = wiring->out[c] + first;
        for (uint32_t i = 0; i < frames; i++) {
            const float in = original[c][i];
            const bool untouched = ts_sample_from_float(out[i]) == ts_sample_from_float(in) &&
                                   in >= -ceiling && in <= ceiling;
            out[i] = untouched ? in : out[i];
        }
    }
}

void ts_wiring_play(const TsWiring *wiring, TsPlay play, void *player, uint32_t first, uint32_t end)
{
    for (uint32_t done = first; done < end; done += TS_BLOCK) {
        const uint32_t frames = ts_fewer(end - done, TS_BLOCK);
        if (ts_wiring_is_bypassed(wiring)) {
            play_bypassed(wiring, play, player, done, frames);
        } else {
            play_block(wiring, play, player, done, frames);
        }
    }
}

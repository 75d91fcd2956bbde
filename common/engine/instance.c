#include "common/engine/instance.h"

#include "common/dsp/block.h"
#include "common/engine/dials.h"
#include "common/engine/mixer.h"
#include "common/engine/reach.h"

enum {
    /* A wipe is spread out so that no block is late. It takes a fixed time, whatever the
     * buffers' size, so that spare room cannot change when the effect comes back. */
    WIPE_MS = 25,
};

typedef enum {
    ASLEEP, /* silent and clean: controls jump, and audio passes untouched */
    PLAYING,
    WIPING,
} Stage;

struct TsInstanceImpl {
    const TsEffect *effect;
    void *state;
    TsSetup setup;
    TsBuffer kept[TS_MAX_BUFFERS];
    TsBuffer buffers[TS_MAX_BUFFERS];
    TsMixer mixer;
    uint32_t mix_control;
    uint32_t make_up_control;
    uint32_t trails_control;
    bool keeps_beat; /* its `lock` can be on */
    TsBeatClock clock;

    TsDials dials;
    TsFrac fade_step;

    Stage stage;
    bool enabled;
    bool heard;    /* any input but silence, so far */
    bool started;  /* by a first tick */
    bool restless; /* needs the next tick */
    bool ticked_early;
    uint32_t since_tick;
    uint32_t frame_limit;
    uint32_t steady_frames; /* how many can play as one span, with no more checks */
    uint32_t wiped_ticks;

    uint32_t patience;     /* the still frames after which it rests */
    uint32_t still_frames; /* so far */
    bool resting;
    uint32_t owed; /* frames of a rest that make no whole tick yet */
};

/* Where there is a second build of the core for AVX2, these are its only two names. */
#ifdef TS_HAS_AVX2_BUILD
const TsEffect *ts_effect_find_avx2(const char *name);
void ts_instance_process_avx2(TsInstance *instance, TsSample *const audio[], uint32_t frames);

static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}
#endif

static const TsEffect *fastest_build_of(const TsEffect *effect)
{
#ifdef TS_HAS_AVX2_BUILD
    const TsEffect *const twin = has_avx2() ? ts_effect_find_avx2(effect->name) : NULL;
    return twin != NULL ? twin : effect;
#else
    return effect;
#endif
}

static size_t state_bytes(const TsEffect *effect)
{
    return ts_aligned(sizeof(TsInstance)) + ts_aligned(effect->state_size) +
           ts_aligned(ts_dials_bytes(effect->control_count));
}

/* Shares out the bytes that state_bytes() counts. */
static void lay_out(TsInstance *self, const TsPreset *preset)
{
    self->state = (uint8_t *)self + ts_aligned(sizeof(TsInstance));
    ts_dials_init(&self->dials, (uint8_t *)self->state + ts_aligned(self->effect->state_size),
                  preset, self->setup.rate);
    self->setup.lowest = self->dials.lowest;
    self->setup.highest = self->dials.highest;
    self->setup.kept = self->kept;
}

static TsNeeds needs_of(const TsEffect *effect, const TsSetup *setup)
{
    return effect->needs != NULL ? effect->needs(setup) : (TsNeeds){.longest_gap = 0};
}

/* The kept words come first. */
static size_t buffer_bytes(const TsNeeds *needs, uint32_t buffer)
{
    return ts_aligned(needs->kept[buffer] * sizeof(int32_t)) +
           ts_aligned(needs->words[buffer] * sizeof(int32_t));
}

static void prepare(TsInstance *self)
{
    if (self->effect->prepare != NULL) {
        self->effect->prepare(self->state, &self->setup);
    }
    self->setup.asset = (TsAsset){NULL, 0};
}

TsCost ts_instance_cost(const TsPreset *preset, uint32_t rate)
{
    const TsSetup setup = ts_preset_setup(preset, rate);
    const TsNeeds needs = needs_of(preset->effect, &setup);
    const uint32_t movable = ts_count_movable(&setup, 0, preset->effect->control_count);
    TsCost cost = {
        .state_bytes = state_bytes(preset->effect),
        .longest_gap = needs.longest_gap,
        .work = {[TS_WORK_INSTANCES] = 1,
                 [TS_WORK_CHANNELS] = setup.channels,
                 [TS_WORK_MOVING_INSTANCES] = movable > 0,
                 [TS_WORK_MOVING_CHANNELS] = movable > 0 ? setup.channels : 0,
                 [TS_WORK_MOVING_CONTROLS] = movable},
    };
    __builtin_memcpy(cost.work + TS_SHARED_WORK, needs.work, sizeof needs.work);
    for (uint32_t i = 0; i < TS_MAX_BUFFERS; i++) {
        cost.bytes_of[i] = buffer_bytes(&needs, i);
        cost.buffer_bytes += cost.bytes_of[i];
        cost.work[TS_WORK_WIPED_KB] += needs.words[i] / (1024 / sizeof(int32_t));
    }
    return cost;
}

TsStatus ts_instance_create(TsInstance **instance, TsArena *arena, const TsPreset *preset,
                            uint32_t rate)
{
    const TsEffect *const effect = fastest_build_of(preset->effect);
    TsInstance made = {
        .effect = effect,
        .setup = ts_preset_setup(preset, rate),
        .mix_control = ts_control_with_role(effect, TS_ROLE_MIX),
        .make_up_control = ts_control_with_role(effect, TS_ROLE_MAKE_UP),
        .trails_control = ts_control_with_role(effect, TS_ROLE_TRAILS),
        .fade_step = ts_fade_step(TS_FADE_MS, rate),
        .enabled = preset->enabled,
        .restless = true,
        .frame_limit = TS_BLOCK,
    };
    const uint32_t lock = ts_control_with_role(effect, TS_ROLE_LOCK);
    made.keeps_beat = lock != TS_NO_CONTROL && preset->highest[lock] != 0;
    if (made.keeps_beat) {
        const TsValue bpm = preset->value[ts_control_with_role(effect, TS_ROLE_TEMPO)];
        ts_beat_clock_set_tempo(&made.clock, bpm, rate);
    }
    const TsNeeds needs = needs_of(effect, &made.setup);
    made.patience = needs.longest_gap + rate * TS_SETTLING_MS / 1000;

    void *memory = NULL;
    for (uint32_t i = 0; i < TS_MAX_BUFFERS; i++) {
        if (ts_claim_buffer(arena, buffer_bytes(&needs, i), &memory) == TS_BUFFER_REGIONS) {
            return TS_NO_MEMORY;
        }
        if (memory != NULL) {
            const size_t gap = ts_aligned(needs.kept[i] * sizeof(int32_t)) / sizeof(int32_t);
            made.kept[i] = (TsBuffer){memory, needs.kept[i]};
            made.buffers[i] = (TsBuffer){made.kept[i].words + gap, needs.words[i]};
        }
    }
    if (!ts_claim_state(arena, state_bytes(effect), &memory)) {
        return TS_NO_MEMORY;
    }
    *instance = memory;
    if (memory != NULL) {
        **instance = made;
        lay_out(*instance, preset);
        prepare(*instance);
    }
    return TS_OK;
}

static void end_rest(TsInstance *self);

static void note_change(TsInstance *self)
{
    self->restless = true;
    self->steady_frames = 0;
    if (!self->heard) {
        self->stage = ASLEEP;
        self->started = false;
        self->ticked_early = false;
    }
}

void ts_instance_set(TsInstance *instance, uint32_t control, TsValue value)
{
    const TsControl *const description = &instance->effect->controls[control];
    value = ts_clamp(ts_control_snap(description, value), instance->setup.lowest[control],
                     instance->setup.highest[control]);
    if (value != instance->dials.glides[control].target) {
        end_rest(instance);
        ts_dials_aim(&instance->dials, control, value);
        if (instance->keeps_beat && description->role == TS_ROLE_TEMPO) {
            ts_beat_clock_set_tempo(&instance->clock, value, instance->setup.rate);
        }
        note_change(instance);
    }
}

void ts_instance_locate(TsInstance *instance, TsSongTime beats, TsSongTime slack)
{
    if (instance->keeps_beat) {
        end_rest(instance);
        ts_beat_clock_locate(&instance->clock, beats, slack);
        note_change(instance);
    }
}

TsValue ts_instance_get(const TsInstance *instance, uint32_t control)
{
    /* Hosts ask for the latency before any sound. A bypass has none. */
    const TsControl *const description = &instance->effect->controls[control];
    const bool live =
        description->unit == TS_UNIT_LATENCY ? instance->enabled : instance->stage == PLAYING;
    if (description->role == TS_ROLE_OUTPUT && live) {
        return instance->effect->read(instance->state, control);
    }
    return instance->dials.glides[control].target;
}

void ts_instance_enable(TsInstance *instance, bool enabled)
{
    if (enabled != instance->enabled) {
        end_rest(instance);
        instance->enabled = enabled;
        instance->mixer.settled = false;
        note_change(instance);
    }
}

static void wake(TsInstance *self)
{
    ts_dials_land(&self->dials, self->effect->control_count);
    self->mixer.settled = false;
    const size_t kept = self->effect->kept_size;
    __builtin_memset((uint8_t *)self->state + kept, 0, self->effect->state_size - kept);
    if (self->effect->init != NULL) {
        self->effect->init(self->state, &self->setup, self->buffers);
    }
    self->stage = PLAYING;
}

static bool has_moved(const TsInstance *self, uint32_t control)
{
    return control != TS_NO_CONTROL && self->dials.moved[control];
}

static void tune_mixer(TsInstance *self, TsTick *tick)
{
    TsMixer *const mixer = &self->mixer;
    if (has_moved(self, self->make_up_control)) {
        const TsGain gain = ts_db_to_gain(self->dials.values[self->make_up_control]);
        ts_ramp_to(&mixer->make_up, gain - TS_UNITY_GAIN, tick);
        mixer->settled = false;
    }
    if (has_moved(self, self->mix_control)) {
        mixer->mix = ts_percent_to_frac(self->dials.values[self->mix_control]);
        mixer->settled = false;
    }
    if (mixer->settled && !has_moved(self, self->trails_control)) {
        return;
    }

    /* After a bypass the effect starts afresh, but it has to fade in. */
    tick->first = !self->started;
    const bool trails =
        self->trails_control != TS_NO_CONTROL && self->dials.values[self->trails_control] != 0;
    ts_mixer_tune(mixer, self->effect, self->enabled, trails, tick);
}

static inline void tune_effect(TsInstance *self, TsTick *tick, bool waking, bool gliding)
{
    *tick = (TsTick){
        .value = self->dials.values,
        .moved = self->dials.moved,
        .rate = self->setup.rate,
        .fade_step = self->fade_step,
        .round = ts_beat_clock_phase(&self->clock),
        .first = waking,
        .again = gliding,
        .frame_limit = TS_BLOCK,
    };
    self->effect->tune(self->state, tick);
    self->frame_limit = tick->frame_limit;
    self->restless = tick->again;
}

static void tune(TsInstance *self, bool waking)
{
    TsTick tick;
    tune_effect(self, &tick, waking, !waking && ts_dials_step(&self->dials));
    tune_mixer(self, &tick);
    self->restless = tick.again;
    if (ts_mixer_is_bypassed(&self->mixer)) {
        self->stage = WIPING;
        self->wiped_ticks = 0;
        self->restless = true;
    }
}

static void wipe_a_share(TsInstance *self)
{
    const uint32_t ticks = self->setup.rate * WIPE_MS / 1000 / TS_TICK;
    for (const TsBuffer *buffer = self->buffers; buffer < self->buffers + TS_MAX_BUFFERS;
         buffer++) {
        const uint32_t share = buffer->count / ticks + 1;
        const uint32_t done = share * self->wiped_ticks;
        if (done < buffer->count) {
            ts_block_clear(buffer->words + done, ts_fewer(share, buffer->count - done));
        }
    }
    if (++self->wiped_ticks == ticks) {
        self->stage = ASLEEP;
    }
}

static void run_tick(TsInstance *self)
{
    if (self->stage == PLAYING) {
        tune(self, false);
    } else if (self->stage == WIPING) {
        wipe_a_share(self);
    } else if (self->enabled) {
        wake(self);
        tune(self, true);
    } else {
        self->mixer = (TsMixer){.through = ts_steady(TS_ONE)};
        self->restless = false;
    }
    self->started = true;
}

void ts_instance_start(TsInstance *instance)
{
    run_tick(instance);
    instance->ticked_early = true;
}

static bool is_silent(const TsInstance *self, TsSample *const audio[], uint32_t frames)
{
    return ts_block_is_silent(audio[0], frames) &&
           (self->setup.channels == 1 || ts_block_is_silent(audio[1], frames));
}

/* Hosts run plugins on any amount of silence before an export. If that moved the oscillators
 * on, the pedal could not play the same bits. Only the beat goes on. */
static uint32_t skip_opening_silence(TsInstance *self, TsSample *const audio[], uint32_t frames)
{
    const TsSample *const last = audio[self->setup.channels - 1];
    uint32_t silent = TS_RESTS && is_silent(self, audio, frames) ? frames : 0;
    while (silent < frames && audio[0][silent] == 0 && last[silent] == 0) {
        silent++;
    }
    if (silent > 0 && self->keeps_beat) {
        ts_beat_clock_advance(&self->clock, silent);
        note_change(self);
    }
    if (self->effect->ticks_from_first_frame) {
        self->since_tick = (self->since_tick + silent) % TS_TICK;
    }
    self->heard = silent < frames;
    return silent;
}

static void advance(TsInstance *self, uint32_t frames)
{
    self->since_tick = (self->since_tick + frames) % TS_TICK;
    ts_beat_clock_advance(&self->clock, frames);
}

/* Plays the effect in the spans that it asks for, and tunes it at the ticks between them. */
static void play_spans(TsInstance *self, const TsBlock *whole)
{
    TsBlock part = *whole;
    for (uint32_t left = whole->span.frames; left > 0;) {
        const uint32_t to_tick = self->restless ? TS_TICK - self->since_tick : UINT32_MAX;
        const uint32_t frames = ts_fewer(ts_fewer(left, self->frame_limit), to_tick);
        part.span = (TsSpan){frames, self->since_tick};
        left -= frames;

        /* A glide is one long chain of results, which a processor can work out beside the span. */
        const bool ticks = frames == to_tick && left > 0;
        const bool gliding = ticks && ts_dials_step(&self->dials);
        self->effect->process(self->state, &part);
        advance(self, frames);
        if (ticks) {
            TsTick tick;
            tune_effect(self, &tick, false, gliding);
        }
        for (uint32_t c = 0; c < TS_MAX_CHANNELS; c++) {
            part.in[c] += frames;
            part.out[c] += frames;
        }
    }
}

static TsBlock block_of(const TsInstance *self, TsSample *const audio[], uint32_t frames,
                        TsSample out[TS_MAX_CHANNELS][TS_BLOCK])
{
    const uint32_t channels = self->setup.channels;
    return (TsBlock){
        {frames, self->since_tick}, channels, {audio[0], audio[channels - 1]}, {out[0], out[1]}};
}

__attribute__((noinline)) static void play_steadily(TsInstance *self, TsSample *const audio[],
                                                    uint32_t frames)
{
    TsSample out[TS_MAX_CHANNELS][TS_BLOCK];
    const TsBlock block = block_of(self, audio, frames, out);
    self->since_tick = (self->since_tick + frames) % TS_TICK;
    self->effect->process(self->state, &block);
    ts_mixer_mix(&self->mixer, self->effect, self->state, &block, audio);
}

static void play_mixed(TsInstance *self, TsSample *const audio[], uint32_t frames)
{
    TsSample out[TS_MAX_CHANNELS][TS_BLOCK];
    TsSample faded[TS_MAX_CHANNELS][TS_BLOCK];
    TsBlock block = block_of(self, audio, frames, out);
    if (!ts_mixer_is_engaged(&self->mixer)) {
        ts_mixer_fade_input(&self->mixer, &block, faded);
    }
    play_spans(self, &block);
    ts_mixer_mix(&self->mixer, self->effect, self->state, &block, audio);
}

/* Whether the next tick may be for more than the effect. */
static bool mixer_may_move(const TsInstance *self)
{
    const TsDials *const dials = &self->dials;
    return self->stage != PLAYING || !self->mixer.settled ||
           ts_dials_may_move(dials, self->mix_control) ||
           ts_dials_may_move(dials, self->make_up_control) ||
           ts_dials_may_move(dials, self->trails_control);
}

__attribute__((noinline)) static void play_with_ticks(TsInstance *self, TsSample *const audio[],
                                                      uint32_t frames)
{
    const uint32_t last = self->setup.channels - 1;
    for (uint32_t done = self->heard ? 0 : skip_opening_silence(self, audio, frames);
         done < frames;) {
        if (self->restless && (self->since_tick == 0 || !self->started) && !self->ticked_early) {
            run_tick(self);
        }
        self->ticked_early = false;
        const bool cut = self->restless && mixer_may_move(self);
        const uint32_t count = ts_fewer(frames - done, cut ? TS_TICK - self->since_tick : TS_BLOCK);
        TsSample *const rest[] = {audio[0] + done, audio[last] + done};
        const bool steady = !self->restless && !self->keeps_beat && self->stage == PLAYING &&
                            ts_mixer_is_engaged(&self->mixer);
        self->steady_frames = steady ? self->frame_limit : 0;
        if (count <= self->steady_frames) {
            play_steadily(self, rest, count);
        } else if (self->stage == PLAYING) {
            play_mixed(self, rest, count);
        } else {
            advance(self, count);
        }
        done += count;
    }
}

static inline void play(TsInstance *self, TsSample *const audio[], uint32_t frames)
{
    if (frames > 0 && frames <= self->steady_frames) {
        play_steadily(self, audio, frames);
    } else {
        play_with_ticks(self, audio, frames);
    }
}

/* Plays what is owed, so that the next frame finds the effect as if it had never rested. */
static void end_rest(TsInstance *self)
{
    if (!TS_RESTS) {
        return;
    }
    if (self->resting) {
        TsSample silence[TS_MAX_CHANNELS][TS_TICK] = {{0}};
        play(self, (TsSample *const[]){silence[0], silence[1]}, self->owed);
    }
    self->resting = false;
    self->owed = 0;
    self->still_frames = 0;
}

static bool is_still(const TsInstance *self)
{
    const TsResting *const resting = self->effect->resting;
    return self->stage == PLAYING && !self->restless &&
           (resting->is_still == NULL || resting->is_still(self->state, self->setup.channels));
}

static void rest(TsInstance *self, uint32_t frames)
{
    const uint32_t ticks = (self->owed + frames) / TS_TICK;
    self->owed = (self->owed + frames) % TS_TICK;
    if (ticks > 0 && self->effect->resting->skip != NULL) {
        self->effect->resting->skip(self->state, self->setup.channels, ticks);
    }
    ts_beat_clock_advance(&self->clock, ticks * TS_TICK);
}

/* A rest begins at a tick. */
static void pass_silence(TsInstance *self, TsSample *const audio[], uint32_t frames)
{
    const uint32_t last = self->setup.channels - 1;
    for (uint32_t done = 0; done < frames;) {
        const bool due = self->still_frames >= self->patience;
        uint32_t count = ts_fewer(frames - done, TS_BLOCK);
        self->resting = due && self->since_tick == 0;
        if (self->resting) {
            rest(self, count);
        } else {
            count = due ? ts_fewer(count, TS_TICK - self->since_tick) : count;
            play(self, (TsSample *const[]){audio[0] + done, audio[last] + done}, count);
            self->still_frames = is_still(self) ? self->still_frames + count : 0;
        }
        done += count;
    }
}

void ts_instance_process(TsInstance *instance, TsSample *const audio[], uint32_t frames)
{
#ifdef TS_HAS_AVX2_BUILD
    if (has_avx2()) {
        ts_instance_process_avx2(instance, audio, frames);
        return;
    }
#endif
    if (TS_RESTS && instance->heard && instance->effect->resting != NULL &&
        is_silent(instance, audio, frames)) {
        pass_silence(instance, audio, frames);
    } else {
        end_rest(instance);
        play(instance, audio, frames);
    }
}

#include "firmware/panel/contacts.h"

enum {
    SETTLE_MS = 8,
    HOLD_MS = 700,
    PHASES = 4
};

void ts_button_see(TsButton *button, bool closed, TsMoment now)
{
    if (closed != button->closed) {
        button->closed = closed;
        button->first_edge = button->settling ? button->first_edge : now.frame;
        button->last_edge = now.frame;
        button->settling = true;
    }
}

TsGesture ts_button_gesture(TsButton *button, TsMoment now)
{
    if (button->settling) {
        button->settling = !ts_has_passed(now, button->last_edge, SETTLE_MS);
        if (button->settling || button->down == button->closed) {
            return TS_GESTURE_NONE;
        }
        button->down = button->closed;
        if (button->down) {
            button->held = false;
            return TS_GESTURE_PRESS;
        }
        return button->held ? TS_GESTURE_NONE : TS_GESTURE_CLICK;
    }
    if (button->down && !button->held && ts_has_passed(now, button->first_edge, HOLD_MS)) {
        button->held = true;
        return TS_GESTURE_HOLD;
    }
    return TS_GESTURE_NONE;
}

/* A bouncing contact steps back and forth between two phases, which cancels out. */
int32_t ts_encoder_see(TsEncoder *encoder, bool a, bool b)
{
    static const uint32_t phases[2][2] = {{0, 3}, {1, 2}};
    static const int32_t moves[PHASES] = {0, 1, 0, -1};

    const uint32_t phase = phases[a][b];
    encoder->quarters += moves[(phase - encoder->phase) % PHASES];
    encoder->phase = phase;
    if (phase != 0) {
        return 0;
    }
    /* Two quarters are enough, in case a phase was missed. */
    const int32_t step = (encoder->quarters >= 2) - (encoder->quarters <= -2);
    encoder->quarters = 0;
    return step;
}

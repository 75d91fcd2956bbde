#include "firmware/panel/midi.h"

enum {
    FIRST_STATUS = 0x80,
    CONTROL_CHANGE = 0xB0,
    PROGRAM_CHANGE = 0xC0,
    FIRST_REAL_TIME = 0xF8,
    CLOCK = 0xF8,
    CHANNELS = 16,
};

/* Data under any other status, SysEx included, is dropped until the next status comes. */
TsMidiMessage ts_midi_parse(TsMidiParser *parser, uint8_t byte)
{
    if (byte >= FIRST_REAL_TIME) {
        return (TsMidiMessage){.kind = byte == CLOCK ? TS_MIDI_CLOCK : TS_MIDI_NOTHING};
    }
    const uint8_t channel = (uint8_t)(parser->status % CHANNELS + 1);
    const int kind = parser->status - parser->status % CHANNELS;
    if (byte >= FIRST_STATUS) {
        *parser = (TsMidiParser){.status = byte};
    } else if (kind == PROGRAM_CHANGE) {
        return (TsMidiMessage){TS_MIDI_PROGRAM, channel, byte, 0};
    } else if (kind == CONTROL_CHANGE && parser->has_controller) {
        parser->has_controller = false;
        return (TsMidiMessage){TS_MIDI_CONTROL, channel, parser->controller, byte};
    } else {
        parser->controller = byte;
        parser->has_controller = true;
    }
    return (TsMidiMessage){.kind = TS_MIDI_NOTHING};
}

/* The large rigs that the manual promises, in the cycle model and with the bits of `render`. */
#include "common/pedal/budget.h"
#include "tests/firmware/gig.h"

#define CABINET "convolver ir=synthetic-cab-4x12-closed.wav\n"

static void check_rig(const char *chain)
{
    g_autoptr(TsGig) gig = ts_gig_check_chain(chain, 0.5);
    ts_assert_at_most(100 * ts_gig_cycles(gig) / TS_PEDAL_DEADLINE, 80, "%% of the deadline");
}

TS_TEST(eight_effects_with_an_amp_and_a_hall_take_under_80_percent)
{
    check_rig("gate\ncompressor\ndrive\namp\n" CABINET "chorus\ndelay\nhall_stereo\n");
}

TS_TEST(pitch_fits_beside_an_amp_a_cabinet_and_a_plate)
{
    check_rig("pitch\namp\n" CABINET "plate_stereo\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eight_effects_with_an_amp_and_a_hall_take_under_80_percent),
        cmocka_unit_test(pitch_fits_beside_an_amp_a_cabinet_and_a_plate),
    };
    return cmocka_run_group_tests(tests, ts_testbed_set_up, ts_leave_scratch);
}

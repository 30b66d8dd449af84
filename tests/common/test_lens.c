#include "common/lens.h"
#include "tests/support/test.h"

static Lens lens_of(float yaw, float fov, uint16_t height)
{
    return (Lens){yaw, 0, fov, (uint16_t)(height * 16 / 9), height, LENS_USUAL_CHUNKS};
}

TEST(a_narrow_or_a_large_picture_magnifies_and_a_usual_one_adds_nothing)
{
    Lens usual = lens_of(0, 70, 1080), narrow = lens_of(0, 8.01F, 1080),
         large = lens_of(0, 70, 4320);
    ck_assert_double_eq_tol(lens_magnification(&usual), 1, 1e-3);
    ck_assert_double_eq_tol(lens_magnification(&narrow), 10, 1e-2);
    ck_assert_double_eq_tol(lens_magnification(&large), 4, 1e-2);
    ck_assert(lens_adds_detail(&narrow) && lens_adds_detail(&large));
    ck_assert(!lens_adds_detail(&usual) && !lens_adds_detail(&(Lens){0}));
}

TEST(a_lens_serves_for_small_turns_only)
{
    Lens sent = lens_of(359.9F, 8, 1080);
    Lens nudged = lens_of(0.05F, 8, 1080), turned = lens_of(1, 8, 1080);
    Lens stronger = lens_of(359.9F, 4, 1080), usual = lens_of(90, 70, 720);
    ck_assert(lens_serves(&sent, &nudged));
    ck_assert(!lens_serves(&sent, &turned) && !lens_serves(&sent, &stronger));
    ck_assert(!lens_serves(&sent, &usual) && lens_serves(&(Lens){0}, &usual));
}

// What building, benchmarking and packaging do to a machine, tried in scratch folders.
#include "common/paths.h"
#include "tests/support/admin.h"
#include "tests/support/test.h"

static Outcome outcome;

// The script finds the source tree in $0. Returns its output.
static const char *shell(const char *script)
{
    process_run(ARGS("bash", "-euc", script, TEST_SOURCE_DIR), NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.700s%.700s", outcome.out, outcome.log);
    return outcome.out;
}

static bool skips_without_dpkg(void)
{
    process_run(ARGS("dpkg-deb", "--version"), NULL, &outcome);
    if (outcome.code != 0)
        puts("skipped: Debian's packages, for want of dpkg");
    fflush(stdout);
    return outcome.code != 0;
}

TEST(warnings_are_errors_only_when_asked_for_or_in_ci)
{
    const char *flags = shell("unset CI WERROR MAKEFLAGS\n"
                              "for variable in NEITHER=1 WERROR=1 CI=true; do\n"
                              "  env $variable make -nC \"$0\" -f Makefile BUILD=$PWD \\\n"
                              "    $PWD/obj/common/map.o |\n"
                              "    grep Wall | grep -c Werror || true\n"
                              "done");
    ck_assert_str_eq(flags, "0\n1\n1\n");
}

// Both tools are stand-ins. To them no package is installed, and the download is an empty server.
TEST(the_benchmarks_never_install_the_rivals_service)
{
    if (skips_without_dpkg())
        return;
    write_text_file("dpkg-query", "#!/bin/sh\n");
    write_text_file("sudo", "#!/bin/sh\nexec \"$@\"\n");
    write_text_file("apt-get", "#!/bin/sh\necho \"$* \" >>\"$HOME/asked\"\n"
                               "[ $1 != download ] || cp \"$HOME/a.deb\" minetest-server_1.deb\n");
    const char *asked =
        shell("chmod +x dpkg-query sudo apt-get; PATH=$PWD:$PATH; umask 022\n"
              "install -D /dev/null a/usr/lib/minetest/minetestserver; mkdir a/DEBIAN\n"
              "printf 'Package: a\\nVersion: 1\\nArchitecture: all\\n' >a/DEBIAN/control\n"
              "dpkg-deb --build a >/dev/null\n"
              "\"$0\"/scripts/setup.sh bench; \"$0\"/scripts/unpack-minetest-server.sh unpacked\n"
              "server=usr/lib/minetest/minetestserver; [[ -x /$server || -x unpacked/$server ]]\n"
              "grep install asked");
    ASSERT_CONTAINS(asked, " minetest ");
    ck_assert(!strstr(asked, "minetest-server"));
}

// The package has the real scripts and unit. It is never configured, which would add a user.
TEST(a_purge_removes_the_links_of_enabled_worlds_and_nothing_else)
{
    if (skips_without_dpkg())
        return;
    const char *left = shell(
        "umask 022; unit=/usr/lib/systemd/system/farfield@.service; PATH=$PATH:/usr/sbin:/sbin\n"
        "install -D \"$0\"/data/farfield@.service p$unit\n"
        "install -Dt p/DEBIAN \"$0\"/data/debian/farfield-server/p*rm\n"
        "printf 'Package: p\\nVersion: 1\\nArchitecture: all\\n' >p/DEBIAN/control\n"
        "dpkg-deb --build p >/dev/null\n"
        "mkdir -p root/var/lib/dpkg root/etc/systemd/system/multi-user.target.wants\n"
        "dpkg=(dpkg --root=$PWD/root --log=$PWD/log --force-not-root --force-script-chrootless)\n"
        "\"${dpkg[@]}\" --unpack p.deb >/dev/null\n"
        "cd root/etc/systemd/system/multi-user.target.wants\n"
        "ln -s $unit farfield@main.service; ln -s ../../../..$unit farfield@second.service\n"
        "touch ../farfield@own.service; ln -s /etc/systemd/system/farfield@own.service .\n"
        "ln -s /lib/systemd/system/other.service .\n"
        "\"${dpkg[@]}\" --remove p >/dev/null; echo *\n"
        "\"${dpkg[@]}\" --purge p >/dev/null; echo *");
    ck_assert_str_eq(
        left, "farfield@main.service farfield@own.service farfield@second.service other.service\n"
              "farfield@own.service other.service\n");
}

static void include(const char *file, const char *header)
{
    char line[PATH_MAX];
    snprintf(line, sizeof line, "#pragma once\n#include \"%s\"\n", header);
    ck_assert(path_make_parents(file, &(Error){0}));
    write_text_file(file, line);
}

static const struct {
    const char *file, *header, *circle;
} closings[] = {
    {"top/b/back.c", "top/a/a.h", "top/a/a.c:2: #include \"top/b/b.h\""},
    {"top/c/back.h", "top/a/a.h", "top/b/b.c:2: #include \"top/c/c.h\""},
    {"top/c/inner/back.c", "top/c/c.h", "top/c/c.c:2: #include \"top/c/inner/inner.h\""},
    {"top/c/inner/back.c", "top/b/other/b.h", "top/b/b.c:2: #include \"top/c/c.h\""},
};

TEST_LOOP(a_circle_between_folders_is_refused_and_its_includes_are_named, COUNT_OF(closings))
{
    const char *const *check = ARGS(TEST_SOURCE_DIR "/scripts/include_circles.py", "top");
    include("top/a/a.c", "top/b/b.h");
    include("top/a/same.c", "top/a/a.h");
    include("top/b/b.c", "top/c/c.h");
    include("top/c/c.c", "top/c/inner/inner.h");
    process_run(check, NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);

    include(closings[_i].file, closings[_i].header);
    process_run(check, NULL, &outcome);
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, closings[_i].circle);
    ASSERT_CONTAINS(outcome.log, closings[_i].file);
    ck_assert(!strstr(outcome.log, "same.c"));
}

"""The installed tree, moved after installing, and the Debian package."""

import os
import re
import shutil
import unittest

from pages import blocks, dead_links
from support import BUILD, CliTest, is_sanitized, small_problem


def install_block(language, containing=""):
    return next(t for kind, t in blocks("install.md") if kind == language and containing in t)


@unittest.skipIf(is_sanitized(), "a plain program cannot load a sanitized library")
class Install(CliTest):
    def setUp(self):
        super().setUp()
        # Installing would overwrite the list of what the user has really installed.
        manifest = BUILD / "install_manifest.txt"
        if manifest.exists():
            self.addCleanup(manifest.write_bytes, manifest.read_bytes())
        self.write("problem.json", small_problem())
        self.write("gap.c", "".join(text for _, text in blocks("library.md")))

    def install(self):
        self.run_program("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def assert_solves(self, program, **options):
        done = self.run_program(program, "problem.json", "schedule.json", **options)
        self.assertEqual(done.stdout, "gap 981280 ns, optimal\n")
        self.ttgap("verify", "problem.json", "schedule.json")

    def test_the_programs_run_and_their_files_are_there(self):
        prefix = self.install()
        self.run_program(prefix / "bin/ttgap", "solve", "problem.json", "--certificate", "proof")
        self.run_program(prefix / "bin/ttgap-check", "problem.json", "proof")
        expected = [
            "ttgap/templates/links.csv",
            "ttgap/examples/*.json",
            "doc/ttgap/docs/report.md",
        ]
        expected += ["doc/ttgap/copyright", "bash-completion/completions/ttgap"]
        if shutil.which("scdoc"):
            expected += ["man/man1/ttgap.1.gz", "man/man1/ttgap-check.1.gz", "man/man5/ttgap-*.gz"]
        for pattern in expected:
            self.assertTrue(list(prefix.glob(f"share/{pattern}")), pattern)
        self.assertEqual(dead_links(prefix / "share/doc/ttgap"), [])

    def test_the_library_exports_exactly_its_header(self):
        library = next(self.install().rglob("libttgap.so"))
        self.assertIn("[libttgap.so.1]", self.run_program("readelf", "-d", library).stdout)
        symbols = self.run_program("nm", "-D", "--defined-only", "-j", library).stdout.split()
        header = (BUILD / "include/ttgap.h").read_text()
        declared = re.findall(r"^(?!typedef)\w.*?\b(ttg_\w+)\(", header, re.MULTILINE)
        self.assertEqual(sorted(symbols), sorted(declared))

    def test_a_program_builds_through_pkg_config(self):
        package = next(self.install().rglob("ttgap.pc")).parent
        env = os.environ | {"PKG_CONFIG_PATH": package, "LD_LIBRARY_PATH": package.parent}
        self.run_program("sh", "-c", install_block("sh", "--cflags"), env=env)
        self.assert_solves("./gap", env=env)

    def test_a_program_builds_through_find_package(self):
        self.write("CMakeLists.txt", install_block("cmake"))
        self.run_program("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.run_program("cmake", "--build", "build")
        self.assert_solves("build/gap")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev")
    def test_the_debian_package_names_and_credits_its_libraries(self):
        self.run_program("cpack", "--config", BUILD / "CPackConfig.cmake")
        package = next(self.folder.glob("ttgap_*.deb"))
        depends = self.run_program("dpkg-deb", "--field", package, "Depends").stdout
        self.run_program("dpkg-deb", "--extract", package, "root")
        self.run_program("root/usr/bin/ttgap", "solve", "problem.json")
        notices = (self.folder / "root/usr/share/doc/ttgap/copyright").read_text()
        for library in (
            "lp-solve",
            "libz3",
            "libjansson",
            "libmsgpack",
            "libmd",
            "libxml2",
            "libcsv",
            "libzip",
        ):
            self.assertIn(library, depends)
            self.assertIn(library, notices)


if __name__ == "__main__":
    unittest.main()

"""The copy in which faults are planted by rule: built for speed, and run within limits."""

import hashlib
import os
import resource
import shutil
import subprocess
from pathlib import Path
from typing import Sequence

from scratch import Scratch

# A fault can make a program loop or grow for ever. Seconds are the CPU's, so load does not matter.
BUILD_SECONDS = 30
SUITE_SECONDS = 20
# One that waits for a lock for ever takes none of those, so the clock has a limit too.
CLOCK_TO_CPU = 6
MEMORY_BYTES = 2 << 30
FILE_BYTES = 64 << 20

LIBRARY = "lib/libideaasip.a"
PROBE = "tests/faults_probe"


def limited(seconds: int, *command: str | Path) -> list[str | Path]:
    return ["timeout", "--signal=KILL", str(CLOCK_TO_CPU * seconds), "prlimit", f"--cpu={seconds}",
            f"--as={MEMORY_BYTES}", f"--fsize={FILE_BYTES}", "--core=0", *command]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Library(Scratch):
    def __init__(self, top: Path) -> None:
        tools = {"CC": str(top / "tests/faults/compiler")}
        if shutil.which("ld.gold"):
            tools["CC_LD"] = "gold"
        super().__init__(top, "-Dauto_features=disabled", "-Dsodium=enabled", **tools)

    def compiler_flags(self) -> list[str]:
        folders = [self.top / "include", self.top / "lib", self.build_folder / "lib",
                   self.build_folder / "lib/libruntime.a.p"]
        return ["-std=c11", "-D_XOPEN_SOURCE=700", *(f"-I{folder}" for folder in folders)]

    def builds(self, *targets: str) -> bool:
        with open(self.build_folder / "last-build.txt", "wb") as log:
            return subprocess.run(limited(BUILD_SECONDS, "ninja", "-j1", *targets), stdout=log,
                                  stderr=log, cwd=self.build_folder).returncode == 0

    def library_digest(self) -> bytes:
        return hashlib.sha256((self.build_folder / LIBRARY).read_bytes()).digest()

    def probe(self, arguments: Sequence[str] = ()) -> list[str]:
        return subprocess.run(limited(SUITE_SECONDS, self.build_folder / PROBE, *arguments),
                              cwd=self.top, capture_output=True,
                              encoding="latin-1").stdout.splitlines()

    def passes(self, suite: str) -> bool:
        program = f"tests/test_{suite}"
        if not self.builds(program):
            return False
        # cmocka then stops at the first failure.
        return subprocess.run(limited(SUITE_SECONDS, self.build_folder / program), cwd=self.top,
                              env={**os.environ, "CMOCKA_TEST_ABORT": "1"},
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode == 0

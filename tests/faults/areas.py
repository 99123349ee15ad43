"""Where faults are planted, and which suites should find them."""

import re
from fnmatch import fnmatch
from typing import NamedTuple

from rules import Fault


class Area(NamedTuple):
    name: str
    share: int  # of the faults, in parts of the sum of all shares
    files: str  # patterns
    suites: str  # the likeliest and quickest first; any other suite is left unasked
    checked: bool = False  # the run-time check promises to stop any wrong block from here
    only: str = ""  # a pattern that "function: line" must hold


# A fault belongs to the first area that it fits.
AREAS = [
    Area("wiping", 5, "lib/core/* lib/engines/*.c lib/modes/* lib/check/checker.c "
         "lib/platform/stack.c lib/platform/pool.c",
         "calls stack slots wiping other_ciphers pool programs api driver scarcity streams "
         "many_keys",
         only=r"wipe|scrub|leave|(?<!_the_)(?<!on_)stack|pool_release|forget"),
    Area("handing out", 2, "lib/modes/lane_plan.c lib/engines/lanes/keyed.c",
         "many_keys calls slots scarcity fences", checked=True),
    Area("modes", 6, "lib/modes/*",
         "paddings streams many_keys checking api scarcity fences"),
    # The loop in which one block feeds the next is the chaining of CBC, CFB and OFB.
    Area("chaining", 1, "lib/core/run.c", "paddings checking streams api", only=r"serial\w*:"),
    Area("splitting", 7, "lib/core/run.c lib/core/fused.c lib/core/fused_vectors.h "
         "lib/engines/kernels.c lib/engines/lanes_or_step.c lib/engines/compiled.c",
         "vectors checking wrong_kernels api programs paddings polling other_ciphers slots "
         "agreement stack calls scarcity fences",
         checked=True),
    Area("checker", 5, "lib/check/* lib/core/load_test.c lib/core/opinion.c",
         "twin second_opinion vectors checking wrong_kernels other_ciphers many_keys api programs "
         "orders multiply slots wiping stack scarcity fences"),
    Area("verdicts", 5, "lib/trace/trace.c lib/trace/symbolic.c",
         "analysis vectors api agreement user scarcity fences"),
    Area("step", 4, "lib/engines/step.c lib/cpu/single_cycle.c "
         "lib/cpu/multi_cycle.c lib/isa/alsu.h",
         "vectors instructions multi_cycle checking api cpu user agreement scarcity fences "
         "programs",
         checked=True),
    Area("lanes", 4, "lib/engines/lanes/*",
         "vectors slots agreement api stack scarcity fences many_keys", checked=True),
    Area("translator", 4, "lib/trace/graph.c lib/trace/schedule.c lib/trace/repeats.c "
         "lib/trace/values.c lib/trace/c_state.c lib/trace/c_vectors.c lib/trace/c_words.c",
         "vectors analysis agreement user stack scarcity fences", checked=True),
    Area("kernels", 3, "include/ideaasip/kernel/*", "vectors multiply agreement user stack",
         checked=True),
]


def has_file(area: Area, file: str) -> bool:
    return any(fnmatch(file, pattern) for pattern in area.files.split())


def area_of(fault: Fault) -> Area | None:
    place = f"{fault.function}: {fault.before}"
    return next((area for area in AREAS
                 if has_file(area, fault.file) and re.search(area.only, place)), None)

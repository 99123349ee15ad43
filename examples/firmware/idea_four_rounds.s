# IDEA cut down to four rounds, for study: far too weak to protect anything. It is not IDEA, so it
# runs with checking off.

        .equ    ROUNDS, 4
        .include "../../firmware/idea_fast.s"

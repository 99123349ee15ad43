.target single_cycle
.equ A, (1 << 3) - 0b10 * -2 % 0x7
.default A, 3
.reg $p, $(A / 4)
.macro m x, r
@l: .if x > 1 && !(x == 2)
    m x - 1, r
    .else
    bne r, $zero, @l
    .endif
.endm
.rept 2, i
    m i + 2, $p
.endr
a: lw $1, d + 1($p) ; comment
.org 12
.data
d: .word a, -1
.space 2, 5

# The greatest common divisor of a list of positive numbers, with a subroutine.
#
#     ideaasip run gcd.s --dump result

        .memory 16
        .data
result:  .word  0
numbers: .word  1071, 462, 1155, 2310
end:

        .text
main:
        lwi     $s0, numbers
        lwi     $s1, end
next:
        lw      $a0, result($zero)      # gcd(0, n) is n, so the first number needs no special case
        lw      $a1, 0($s0)
        jal     $ra, gcd
        sw      $v0, result($zero)
        inc     $s0, $s0
        bne     $s0, $s1, next
        halt

# $v0 = gcd($a0, $a1), by Euclid's algorithm.
gcd:
        or      $v0, $a0, $a0
        beq     $a1, $zero, done
        or      $a0, $a1, $a1
        mod     $a1, $v0, $a1
        j       gcd
done:
        jr      $ra

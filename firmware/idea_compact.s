# IDEA as the paper runs it: loops, and one block to a job.
#
# Every job starts with all registers zero. The host writes the key or the block into data memory,
# starts an entry point, and reads the result when the core halts.

        .memory 64
        .key    subkeys                 # the key is itself the first eight subkeys
        .block  text
        .entry  encrypt_key, encrypt_key
        .entry  decrypt_key, decrypt_key
        .entry  block, transform

        .equ    ROUNDS, 8
        .equ    LAST, 6 * ROUNDS        # the output transformation's subkeys start here

        .data
text:    .space 4
subkeys: .space 56                      # 52 are used; whole groups of eight keep the loop simple

        .reg    $x1, $1                 # the block
        .reg    $x2, $2
        .reg    $x3, $3
        .reg    $x4, $4
        .reg    $sum2, $5               # x2 and x3 with their subkeys added
        .reg    $sum3, $6
        .reg    $left, $7               # the two sides of the multiply-add structure
        .reg    $right, $8
        .reg    $k, $9                  # a subkey
        .reg    $low, $10               # pointers into the subkeys
        .reg    $high, $11
        .reg    $wrap6, $12             # key bits that wrap around into words 6 and 7
        .reg    $wrap7, $13
        .equ    W, 16                   # $16 to $23 hold eight words of key or subkeys

        .text

# ---- One block: 194 cycles ---------------------------------------------------------------------

transform:
        lw      $x1, text + 0($zero)
        lw      $x2, text + 1($zero)
        lw      $x3, text + 2($zero)
        lw      $x4, text + 3($zero)
        lwi     $high, LAST
round:
        lw      $k, subkeys + 0($low)
        mulm    $x1, $x1, $k
        lw      $k, subkeys + 1($low)
        addm    $sum2, $x2, $k
        lw      $k, subkeys + 2($low)
        addm    $sum3, $x3, $k
        lw      $k, subkeys + 3($low)
        mulm    $x4, $x4, $k

        xor     $left, $x1, $sum3       # the multiply-add structure
        xor     $right, $sum2, $x4
        lw      $k, subkeys + 4($low)
        mulm    $left, $left, $k
        addm    $right, $right, $left
        lw      $k, subkeys + 5($low)
        mulm    $right, $right, $k
        addm    $left, $left, $right

        xor     $x1, $x1, $right        # mix it in; the middle words change places
        xor     $x2, $sum3, $right
        xor     $x3, $sum2, $left
        xor     $x4, $x4, $left
        addi    $low, $low, 6
        bne     $low, $high, round

        lw      $k, subkeys + 0($low)   # the output transformation changes them back
        mulm    $x1, $x1, $k
        lw      $k, subkeys + 1($low)
        addm    $sum2, $x3, $k
        lw      $k, subkeys + 2($low)
        addm    $sum3, $x2, $k
        lw      $k, subkeys + 3($low)
        mulm    $x4, $x4, $k
        sw      $x1, text + 0($zero)
        sw      $sum2, text + 1($zero)
        sw      $sum3, text + 2($zero)
        sw      $x4, text + 3($zero)
        halt

# ---- Subkeys for encryption: 216 cycles --------------------------------------------------------

encrypt_key:
        jal     $ra, expand
        halt

# Each group of eight subkeys is the group before, turned left by 25 bits: word i is the low 7 bits
# of word i + 1 followed by the high 9 bits of word i + 2. Leaves LAST in $high.
expand:
        .rept   8, i
        lw      $(W + i), subkeys + i($zero)
        .endr
        lwi     $high, LAST
turn:
        shr     $wrap6, $(W + 0), 7     # words 0 and 1 are about to be replaced
        shl     $left, $(W + 0), 9
        shr     $wrap7, $(W + 1), 7
        .rept   6, i
        shl     $k, $(W + i + 1), 9
        shr     $right, $(W + i + 2), 7
        or      $(W + i), $k, $right
        .endr
        shl     $k, $(W + 7), 9
        or      $(W + 6), $k, $wrap6
        or      $(W + 7), $left, $wrap7
        addi    $low, $low, 8
        .rept   8, i
        sw      $(W + i), subkeys + i($low)
        .endr
        bne     $low, $high, turn
        jr      $ra

# ---- Subkeys for decryption: 381 cycles --------------------------------------------------------

# Loads the first four subkeys of the round at `pointer` into four registers from `first`, inverted.
        .macro  load_inverses first, pointer
        .rept   4, i
        lw      $(first + i), subkeys + i(pointer)
        .endr
        mui     $(first + 0), $(first + 0)
        adi     $(first + 1), $(first + 1)
        adi     $(first + 2), $(first + 2)
        mui     $(first + 3), $(first + 3)
        .endm

        .macro  store_inverses first, pointer, crossed
        sw      $(first + 0), subkeys + 0(pointer)
        sw      $(first + 1), subkeys + 1 + crossed(pointer)
        sw      $(first + 2), subkeys + 2 - crossed(pointer)
        sw      $(first + 3), subkeys + 3(pointer)
        .endm

# The rounds at $low and $high get each other's inverses. In all but the outermost pair, the two
# additive subkeys cross over.
        .macro  exchange crossed
        load_inverses W, $low
        load_inverses W + 4, $high
        store_inverses W, $high, crossed
        store_inverses W + 4, $low, crossed
        .endm

# Decryption is encryption with the rounds' subkeys in reverse order, inverted.
decrypt_key:
        jal     $ra, expand
        lwi     $low, 0
        exchange 0
inward:
        .rept   2, i                    # the multiply-add subkeys only change places
        lw      $left, subkeys + 4 + i($low)
        lw      $right, subkeys - 2 + i($high)
        sw      $right, subkeys + 4 + i($low)
        sw      $left, subkeys - 2 + i($high)
        .endr
        addi    $low, $low, 6
        subi    $high, $high, 6
        exchange 1
        bne     $low, $high, inward
        halt

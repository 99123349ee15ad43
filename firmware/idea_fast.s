# IDEA without a loop, and four blocks to a job so that they share each load of a subkey.
#
# Every job starts with all registers zero. The host writes the key or the blocks into data memory,
# starts an entry point, and reads the result when the core halts.

        .default ROUNDS, 8              # any even number gives a working variant
        .equ    SUBKEYS_IN_ALL, 6 * ROUNDS + 4
        .equ    BLOCKS, 4

        .memory 128
        .key    subkeys                 # the key is itself the first eight subkeys
        .block  text
        .batch  text, BLOCKS
        .entry  encrypt_key, encrypt_key
        .entry  decrypt_key, decrypt_key
        .entry  block, one_block
        .entry  batch, four_blocks

        .data
text:    .space 4 * BLOCKS
subkeys: .space SUBKEYS_IN_ALL

        .equ    X, 1                    # $1 to $16 hold four blocks, or two groups of key words
        .equ    K, 17                   # $17 to $22 hold a round's subkeys
        .reg    $sum2, $23              # x2 and x3 with their subkeys added
        .reg    $sum3, $24
        .reg    $left, $25              # the two sides of the multiply-add structure
        .reg    $right, $26

        .text

# ---- Blocks ------------------------------------------------------------------------------------

        .macro  load first, count, address
        .rept   count, i
        lw      $(first + i), address + i($zero)
        .endr
        .endm

# One round on one block: 14 cycles.
        .macro  round x1, x2, x3, x4
        mulm    x1, x1, $(K + 0)
        addm    $sum2, x2, $(K + 1)
        addm    $sum3, x3, $(K + 2)
        mulm    x4, x4, $(K + 3)

        xor     $left, x1, $sum3        # the multiply-add structure
        xor     $right, $sum2, x4
        mulm    $left, $left, $(K + 4)
        addm    $right, $right, $left
        mulm    $right, $right, $(K + 5)
        addm    $left, $left, $right

        xor     x1, x1, $right          # mix it in; the middle words change places
        xor     x2, $sum3, $right
        xor     x3, $sum2, $left
        xor     x4, x4, $left
        .endm

# The output transformation changes them back, and the block goes to `address`: 8 cycles.
        .macro  finish x1, x2, x3, x4, address
        mulm    x1, x1, $(K + 0)
        addm    $sum2, x3, $(K + 1)
        addm    $sum3, x2, $(K + 2)
        mulm    x4, x4, $(K + 3)
        sw      x1, address + 0($zero)
        sw      $sum2, address + 1($zero)
        sw      $sum3, address + 2($zero)
        sw      x4, address + 3($zero)
        .endm

# 124 cycles for each block, 52 for the subkeys, and the halt.
        .macro  transform count
        load    X, 4 * count, text
        .rept   ROUNDS, r
        load    K, 6, subkeys + 6 * r
        .rept   count, b
        round   $(X + 4 * b), $(X + 4 * b + 1), $(X + 4 * b + 2), $(X + 4 * b + 3)
        .endr
        .endr
        load    K, 4, subkeys + 6 * ROUNDS
        .rept   count, b
        finish  $(X + 4 * b), $(X + 4 * b + 1), $(X + 4 * b + 2), $(X + 4 * b + 3), text + 4 * b
        .endr
        halt
        .endm

one_block:                              # 177 cycles
        transform 1

four_blocks:                            # 549 cycles, 137.25 a block
        transform BLOCKS

# ---- Subkeys for encryption: 187 cycles --------------------------------------------------------

encrypt_key:
        jal     $ra, expand
        halt

# Each group of eight subkeys is the group before, turned left by 25 bits: word i is the low 7 bits
# of word i + 1 followed by the high 9 bits of word i + 2. Groups take turns in $1-$8 and $9-$16.
        .macro  subkey n
        .equ    @before, X + 8 * ((n / 8 - 1) % 2)
        shl     $left, $(@before + (n + 1) % 8), 9
        shr     $right, $(@before + (n + 2) % 8), 7
        or      $(X + n % 16), $left, $right
        sw      $(X + n % 16), subkeys + n($zero)
        .endm

expand:
        load    X, 8, subkeys
        .rept   SUBKEYS_IN_ALL - 8, n
        subkey  8 + n
        .endr
        jr      $ra

# ---- Subkeys for decryption: 327 cycles --------------------------------------------------------

# Stores the inverses of four registers from `first` as the first subkeys of round `r`. In all but
# the first and the last, the two additive subkeys cross over.
        .macro  store_inverses first, r
        .equ    @crossed, r != 0 && r != ROUNDS
        mui     $left, $(first + 0)
        sw      $left, subkeys + 6 * r + 0($zero)
        adi     $left, $(first + 1)
        sw      $left, subkeys + 6 * r + 1 + @crossed($zero)
        adi     $left, $(first + 2)
        sw      $left, subkeys + 6 * r + 2 - @crossed($zero)
        mui     $left, $(first + 3)
        sw      $left, subkeys + 6 * r + 3($zero)
        .endm

# Decryption is encryption with the rounds' subkeys in reverse order, inverted. Rounds change places
# in pairs, from the outside in; their multiply-add subkeys move without being inverted.
decrypt_key:
        jal     $ra, expand
        .rept   ROUNDS / 2, r
        .equ    @low, subkeys + 6 * r
        .equ    @high, subkeys + 6 * (ROUNDS - r) - 2
        load    X, 6, @low
        load    K, 6, @high
        store_inverses X, ROUNDS - r
        store_inverses K + 2, r
        .rept   2, i
        sw      $(X + 4 + i), @high + i($zero)
        sw      $(K + i), @low + 4 + i($zero)
        .endr
        .endr
        load    X, 4, subkeys + 3 * ROUNDS
        store_inverses X, ROUNDS / 2    # the middle round is its own partner
        halt

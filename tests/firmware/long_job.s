# No cipher, but a block job too long to be written on words. Each product is used up within its
# round, and yet the last one is also a result.
        .memory 16
        .key    0
        .block  8

        .entry  block, .
        lw      $1, 8($0)
        lw      $2, 9($0)
        lw      $3, 0($0)
        lwi     $4, 1000
1:      mulm    $5, $1, $3
        xor     $1, $5, $2
        addm    $2, $2, $1
        dec     $4, $4
        bne     $4, $0, 1b
        sw      $1, 8($0)
        sw      $2, 9($0)
        sw      $5, 10($0)

        .entry  encrypt_key, .
        .entry  decrypt_key, .
        halt

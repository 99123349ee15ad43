# The source of v1.image, and of v1.snapshot, which was saved after 4 cycles.
        .memory 24
        .key    key
        .block  text
        .batch  text, 2
        .start  main
        .entry  encrypt_key, done
        .entry  decrypt_key, done
        .entry  block, mask
        .entry  batch, mask

        .data
factor: .word   0x1234
key:    .space  8
text:   .space  8

        .text
mask:   lw      $1, factor($0)
        lw      $2, key($0)
        xor     $1, $1, $2
        sw      $1, text($0)
done:   halt
main:   lw      $1, factor($0)
        muli    $2, $1, 100
        add     $2, $1, $1
        sw      $2, text($0)
        lw      $3, text($0)
        halt

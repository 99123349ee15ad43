.target multi_cycle
.memory 8
l: isz.i p
bsa s
halt
s: .word 0
inc
bun.i s
p: .word 7

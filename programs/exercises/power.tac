# b to the power e, in a function whose third register is callee-saved.
# With K = 3 something must be spilled, and the loop says what.
precoloured: r1 r2 r3
enter: saved ← r3
       b ← r1
       e ← r2
       acc ← 1
loop:  acc ← acc × b
       e ← e − 1
       if e > 0 goto loop
       r1 ← acc
       r3 ← saved
       return r1, r3

precoloured: r1 r2
live-out: r2
(1) i := 0; total ← 0
(2) ifFalse i < 5 && total ≠ 99 goto (7)
(3) squares[i] <- i * i    # an array that nothing declares
(4) total = (total + squares[i]) * 2
(5) addI i, 1 => i
(6) goto (2)
(7) r1 = total
(8) return r1

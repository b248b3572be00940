# The largest score among n entries. Nothing defines `score`, so its costs are estimated.
(1) best = 0
(2) i = 0
(3) if i >= n goto (11)
(4) t1 = table[i]
(5) param t1
(6) t2 = call score, 1
(7) ifFalse t2 > best goto (9)
(8) best = t2
(9) i = i + 1
(10) goto (3)
(11) return best

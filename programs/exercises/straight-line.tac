# Straight-line code with two copies. Try K = 4, and then 3.
live-in: row col
base := M[row + 8]
step := col * 4
left := M[base]
sum := left + step
right := M[base + 4]
best := sum
col := right - col
row := best
live-out: row, col, base

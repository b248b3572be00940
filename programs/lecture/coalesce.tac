// The first coalescing example. s and b are read first, so they are parameters.
i = 0
s = s + i
i = i + b
j = i
s = s + j + b
j = j + 1

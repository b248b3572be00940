// w = w * 2 * x + y * z, in ILOC. Try horwitz and belady with K = 3.
loadAI rarp, @w => r1
loadI  2        => r2
loadAI rarp, @x => r3
loadAI rarp, @y => r4
loadAI rarp, @z => r5
mult   r1, r2   => r6
mult   r6, r3   => r7
mult   r4, r5   => r8
add    r7, r8   => r9
storeAI r9      => rarp, @w

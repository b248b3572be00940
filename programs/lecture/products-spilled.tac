// The products example, after xy has been spilled.
data xAddr, yAddr, zAddr, xyAddr

x = xAddr
y = yAddr
xy = x * y
xyAddr = xy
z = zAddr
yz = y * z
xz = x * z
xy1 = xyAddr
res1 = xy1 + yz
res = res1 + xz

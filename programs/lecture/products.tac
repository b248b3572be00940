// The products example, with its loads written out.
data xAddr, yAddr, zAddr

x = xAddr
y = yAddr
xy = x * y
z = zAddr
yz = y * z
xz = x * z
res1 = xy + yz
res = res1 + xz

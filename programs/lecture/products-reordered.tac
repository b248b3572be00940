// The products example, with the first sum made earlier.
data xAddr, yAddr, zAddr

x = xAddr
y = yAddr
xy = x * y
z = zAddr
yz = y * z
res1 = xy + yz
xz = x * z
res = res1 + xz

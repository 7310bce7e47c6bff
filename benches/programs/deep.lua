local function sumTo(n)
  if n == 0 then return 0 end
  return n + sumTo(n - 1)
end

local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end

local total = 0
for round = 0, 1999 do total = (total + sumTo(4000 + round)) % 1000003 end
print(total)
print(ackermann(3, 9))

local pi, sign, k = 0.0, 1.0, 0
while k < 15000000 do
  pi = pi + sign * 4.0 / (2 * k + 1)
  sign = 0.0 - sign
  k = k + 1
end
local roots, n = 0.0, 1.0
while n < 500000.0 do
  local guess, round = n, 0
  while round < 20 do
    guess = (guess + n / guess) / 2.0
    round = round + 1
  end
  roots = roots + guess / n
  n = n + 1.0
end

-- The fewest digits that give the same double back.
local function printDouble(x)
  for digits = 15, 17 do
    local text = string.format("%." .. digits .. "g", x)
    if tonumber(text) == x then return print(text) end
  end
end
printDouble(pi)
printDouble(roots)

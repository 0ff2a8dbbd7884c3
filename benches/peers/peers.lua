-- The workloads in Lua: lua5.4 peers.lua NAME
local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end

local function tak(x, y, z)
  if y < x then return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) end
  return z
end

local function ack(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ack(m - 1, 1) end
  return ack(m - 1, ack(m, n - 1))
end

local function loop(n, acc) if n == 0 then return acc end return loop(n - 1, acc + n % 7) end

local function cpsfib(n, k)
  if n < 2 then return k(n) end
  return cpsfib(n - 1, function(a) return cpsfib(n - 2, function(b) return k(a + b) end) end)
end

local function sum(n) if n == 0 then return 0 end return n + sum(n - 1) end

-- LuaJIT has no `//` and its `/` is exact on even numbers, so each Lua gets its own halving.
local collatz = load(([[
  local limit = ...
  local longest, start = 0, 1
  while start < limit do
    local n, length = start, 0
    while n ~= 1 do
      if n % 2 == 0 then n = n HALVED else n = 3 * n + 1 end
      length = length + 1
    end
    if length > longest then longest = length end
    start = start + 1
  end
  return longest
]]):gsub("HALVED", jit and "/ 2" or "// 2") .. "")

local function is_prime(n)
  local function try(d)
    if d * d > n then return true end
    if n % d == 0 then return false end
    return try(d + 1)
  end
  return try(2)
end

local function count(n, found)
  if n < 2 then return found end
  return count(n - 1, is_prime(n) and found + 1 or found)
end

local function total(low, high, f)
  if low > high then return 0 end
  return f(low) + total(low + 1, high, f)
end

local function solve(size, row, is_safe)
  if row > size then return 1 end
  return total(1, size, function(column)
    if not is_safe(row, column) then return 0 end
    return solve(size, row + 1, function(r, c)
      return c ~= column and c - column ~= r - row and column - c ~= r - row and is_safe(r, c)
    end)
  end)
end

local workloads = {
  fib = function() return fib(35) end,
  tak = function() return tak(30, 20, 10) end,
  ack = function() return ack(3, 10) end,
  loop = function() return loop(50000000, 0) end,
  cps = function() return cpsfib(32, function(x) return x end) end,
  deep = function() return sum(10000000) end,
  collatz = function() return collatz(200000) end,
  primes = function() return count(1000000, 0) end,
  queens = function() return solve(11, 1, function() return true end) end,
}
print(string.format("%d", workloads[arg[1]]()))

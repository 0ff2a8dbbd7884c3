"""The workloads that need no tail calls, in Python: python3 peers.py NAME."""

import sys


def fib(n: int) -> int:
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def tak(x: int, y: int, z: int) -> int:
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z


def ack(m: int, n: int) -> int:
    return n + 1 if m == 0 else ack(m - 1, 1) if n == 0 else ack(m - 1, ack(m, n - 1))


def total(n: int) -> int:
    return 0 if n == 0 else n + total(n - 1)


WORKLOADS = {
    "fib": lambda: fib(35),
    "tak": lambda: tak(30, 20, 10),
    "ack": lambda: ack(3, 10),
    "deep": lambda: total(10_000_000),
}
sys.setrecursionlimit(100_000_000)
print(WORKLOADS[sys.argv[1]]())

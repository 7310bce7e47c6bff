def main() -> None:
    pi, sign, k = 0.0, 1.0, 0
    while k < 15000000:
        pi = pi + sign * 4.0 / (2 * k + 1)
        sign = 0.0 - sign
        k += 1
    roots, n = 0.0, 1.0
    while n < 500000.0:
        guess, turn = n, 0
        while turn < 20:
            guess = (guess + n / guess) / 2.0
            turn += 1
        roots = roots + guess / n
        n = n + 1.0
    print(pi)
    print(roots)


main()

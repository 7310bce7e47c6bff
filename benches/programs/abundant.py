def main() -> None:
    n, count = 1, 0
    while n <= 8000:
        d, total = 1, 0
        while d < n:
            if n % d == 0:
                total += d
            d += 1
        if total > n:
            count += 1
        n += 1
    print(count)


main()

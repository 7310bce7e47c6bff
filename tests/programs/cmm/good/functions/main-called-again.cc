int main() { if (readInt() > 0) printInt(main() + 1); else {} }

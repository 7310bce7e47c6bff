void printInt(int a) {}
int main() { return 0; }

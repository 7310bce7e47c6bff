int main() { string s; }

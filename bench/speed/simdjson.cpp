// Prints the median milliseconds that simdjson takes to parse standard input, with its buffers reused.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <iterator>
#include <simdjson.h>
#include <vector>

int main() {
  const simdjson::padded_string json(std::string(std::istreambuf_iterator<char>(std::cin), {}));
  simdjson::dom::parser parser;
  std::vector<double> rounds(101);
  for (double &ms : rounds) {
    const auto began = std::chrono::steady_clock::now();
    if (parser.parse(json).error()) return 1;
    ms = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
  }
  std::sort(rounds.begin(), rounds.end());
  std::cout << rounds[rounds.size() / 2];
}

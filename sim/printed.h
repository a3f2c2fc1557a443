// Verilator's library prints into this, so that a failed assertion reaches the harness as text.
#pragma once
#include <cstdio>
#include <string>

inline std::string printed;

template <typename... Values>
void keep_printed(const char* format, Values... values) {
    char text[1000];
    std::snprintf(text, sizeof text, format, values...);
    printed += text;
}

// The first failed assertion's own message, or else Verilator's, which follows it.
inline std::string failed_assertion() {
    const size_t own = printed.find("[0] %Error");
    return printed.substr(0, own ? own : printed.find('\n'));
}

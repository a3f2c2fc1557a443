// A board with a serial cable. Bytes from standard input go to the design's rx pin a bit at a
// time, and its tx pin is sampled back into bytes on standard output. A failed assertion ends it,
// with the message on standard error.
#include <poll.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <deque>
#include <iostream>
#include <memory>
#include <string>

#include "Vtop.h"
#include "printed.h"

// The host's UART, whose bits take `period` of the board's cycles.
struct Cable {
    double period;
    std::deque<uint8_t> to_board;
    std::string to_host;
    double sending = -1, receiving = -1;  // the cycles since a start bit began
    unsigned frame = 0, received = 0, samples = 0;

    bool quiet() const { return sending < 0 && receiving < 0 && to_board.empty(); }

    bool rx() {
        if (sending >= 10 * period) sending = to_board.empty() ? -1 : next(sending - 10 * period);
        if (sending < 0 && !to_board.empty()) sending = next(0);
        return sending < 0 || frame >> unsigned(sending++ / period) & 1;
    }

    double next(double late) {
        frame = 1 << 9 | to_board.front() << 1;
        to_board.pop_front();
        return late;
    }

    void tx(bool level) {
        if (receiving < 0 && level) return;
        if (++receiving + 1 < (samples + 0.5) * period) return;
        received |= level << samples;
        if (++samples < 10) return;
        if (level) to_host += char(received >> 1);
        receiving = -1, received = samples = 0;
    }
};

// As a terminal: whatever has come, with a wait for it if there is nothing else to do.
bool exchange_bytes(Cable& cable, bool sleep) {
    if (!cable.to_host.empty()) {
        const ssize_t count = write(1, cable.to_host.data(), cable.to_host.size());
        if (count <= 0) return false;
        cable.to_host.erase(0, count);
    }
    pollfd input = {0, POLLIN, 0};
    if (cable.to_board.size() > 1 || poll(&input, 1, sleep ? -1 : 0) <= 0) return true;
    uint8_t bytes[256];
    const ssize_t count = read(0, bytes, sizeof bytes);
    if (count > 0) cable.to_board.insert(cable.to_board.end(), bytes, bytes + count);
    return count > 0;
}

// In step with a model of the host: a line each way, of a count and then that many numbers.
bool exchange_lines(Cable& cable) {
    std::cout << cable.to_host.size();
    for (const uint8_t byte : cable.to_host) std::cout << ' ' << unsigned(byte);
    std::cout << std::endl;
    cable.to_host.clear();
    unsigned count = 0, byte;
    for (std::cin >> count; count && std::cin >> byte; count--) cable.to_board.push_back(byte);
    return bool(std::cin);
}

// Arguments: cycles a bit; cycles before the first byte; quiet cycles after which to sleep; and,
// to run in step with the host, the cycles of a step.
int main(int argc, char** argv) {
    Cable cable{std::atof(argv[1])};
    const uint64_t startup = std::atoll(argv[2]), patience = std::atoll(argv[3]);
    const uint64_t step = argc > 4 ? std::atoll(argv[4]) : 0;
    VerilatedContext context;
    context.threads(1);
    context.fatalOnError(false);
    context.randReset(2);
    context.randSeed(1);
    auto top = std::make_unique<Vtop>(&context);

    uint64_t quiet = 0;
    for (uint64_t cycle = 0;; cycle++) {
        const bool started = cycle >= startup;
        if (started && (cycle - startup) % (step ? step : 64) == 0) {
            if (!(step ? exchange_lines(cable) : exchange_bytes(cable, quiet > patience))) return 0;
        }
        top->rx = cable.rx();
        top->rst = cycle == 0;
        top->clk = 0;
        top->eval();
        top->clk = 1;
        top->eval();
        if (!printed.empty()) {
            std::cerr << failed_assertion() << " on cycle " << cycle << std::endl;
            return 1;
        }
        if (started) cable.tx(top->tx);
        quiet = started && cable.quiet() ? quiet + 1 : 0;
    }
}

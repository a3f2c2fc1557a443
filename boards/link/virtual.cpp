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

#include "Vtop.h"
#include "printed.h"

// Arguments: cycles a bit; cycles before the first byte; quiet cycles after which to sleep.
int main(int, char** argv) {
    const uint64_t divisor = std::atoll(argv[1]), startup = std::atoll(argv[2]);
    const uint64_t patience = std::atoll(argv[3]);
    VerilatedContext context;
    context.threads(1);
    context.fatalOnError(false);
    context.randReset(2);
    context.randSeed(1);
    auto top = std::make_unique<Vtop>(&context);

    std::deque<uint8_t> waiting;
    uint64_t quiet = 0, sending = 0, receiving = 0;  // the last two count a byte's cycles
    unsigned frame = 0, received = 0;
    for (uint64_t cycle = 0;; cycle++) {
        if (waiting.empty() && cycle % 64 == 0) {
            pollfd input = {0, POLLIN, 0};
            if (poll(&input, 1, quiet > patience + startup ? -1 : 0) > 0) {
                uint8_t bytes[256];
                const ssize_t count = read(0, bytes, sizeof bytes);
                if (count <= 0) return 0;
                waiting.assign(bytes, bytes + count);
            }
        }
        if (!sending && !waiting.empty() && cycle >= startup) {
            frame = 1 << 9 | waiting.front() << 1;
            waiting.pop_front();
            sending = 10 * divisor;
        }
        top->rx = sending ? frame >> (10 * divisor - sending) / divisor & 1 : 1;
        quiet = sending || receiving || !waiting.empty() ? 0 : quiet + 1;
        if (sending) sending--;

        top->rst = cycle == 0;
        top->clk = 0;
        top->eval();
        top->clk = 1;
        top->eval();
        if (!printed.empty()) {
            std::cerr << failed_assertion() << " on cycle " << cycle << std::endl;
            return 1;
        }

        if (receiving || (!top->tx && cycle >= startup)) receiving++;
        if (receiving % divisor == divisor / 2) received = received >> 1 | top->tx << 9;
        if (receiving == 9 * divisor + divisor / 2) {
            const uint8_t byte = received >> 1;
            if (received >> 9 && write(1, &byte, 1) != 1) return 0;
            receiving = received = 0;
        }
    }
}

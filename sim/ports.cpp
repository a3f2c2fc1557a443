// Drives the decoder's three streams for `CompiledPorts`, and checks them on every cycle.
// Each line of input is a command, a count, and that many numbers; `Ports` explains the commands.
// The answer is a line for each event, and then "done". The events are "began CYCLE" for a
// packet's first beat, "codeword TUSER TKEEP TDATA..", "status TDATA CYCLE" and "error TEXT".
// A codeword's TKEEP is that of its last beat.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <iostream>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "Vtop.h"
#include "printed.h"

// A beat is tuser, tlast and tkeep, and then tdata in parts of 64 bits, the lowest first.
enum { USER, LAST, KEEP, DATA };
constexpr size_t DATA_BYTES = sizeof(Vtop::s_axis_tdata);
using Beat = std::array<uint64_t, DATA + (DATA_BYTES + 7) / 8>;

class Bench {
public:
    Bench(VerilatedContext* context, uint64_t limit, uint64_t all_lanes)
        : top(context), limit(limit), all_lanes(all_lanes) {
        reset();
    }

    void run(const std::string& command, const std::vector<uint64_t>& numbers) {
        if (command == "offer") {
            for (auto at = numbers.begin(); at < numbers.end(); at += Beat().size())
                std::copy_n(at, Beat().size(), beats.emplace_back().begin());
        } else if (command == "send") {
            while (!beats.empty()) tick();
        } else if (command == "drain") {
            while (pending) tick();
        } else if (command == "wait") {
            for (uint64_t i = 0; i < numbers[0]; i++) tick();
        } else if (command == "stall") {
            stalled_until = cycle + numbers[0];
        } else if (command == "traffic") {
            for (int i = 0; i < 3; i++) pauses[i] = numbers[i];
            random.seed(numbers[3] + 1);
        } else if (command == "reset") {
            reset();
        } else if (command == "activity") {
            std::cout << "activity";
            for (uint64_t count : activity) std::cout << ' ' << count;
            std::cout << '\n';
        }
    }

private:
    Vtop top;
    const uint64_t limit, all_lanes;
    std::minstd_rand random;
    std::deque<Beat> beats;
    std::vector<uint64_t> symbols;  // of the codeword that is leaving, whose tuser is `measure`
    std::optional<Beat> held_beat, held_status;  // what a stalled output has to go on showing
    std::optional<Beat> early;  // the next packet's first beat, taken before a status was
    uint64_t cycle = 0, stalled_until = 0, pauses[3] = {}, measure = 0, activity[8] = {};
    uint64_t pending = 0, waited = 0;  // packets that lack a status; cycles that the oldest took
    bool offering = false, mid_packet = false;

    bool pause(int stream) { return pauses[stream] && random() % 100 < pauses[stream]; }

    void fail(const std::string& what) {
        std::cout << "error " << what << " on cycle " << cycle << std::endl;
        std::exit(1);
    }

    void clock() {
        top.clk = 0;
        top.eval();
        top.clk = 1;
        top.eval();
        if (!printed.empty()) fail(failed_assertion());
        cycle++;
    }

    void reset() {
        top.rst = 1;
        top.s_axis_tvalid = top.m_axis_tready = top.m_axis_stat_tready = 0;
        clock();
        top.rst = 0;
        beats.clear();
        symbols.clear();
        held_beat = held_status = early = std::nullopt;
        pending = waited = offering = mid_packet = 0;
    }

    // No output depends on an input within a cycle, so both can be read before the clock.
    void tick() {
        offering = !beats.empty() && (offering || !pause(0));
        const uint64_t noise = !offering && pauses[0] ? random() : 0;  // which must be ignored
        const Beat in = offering ? beats.front() : Beat{noise / 2, noise % 2, noise / 4, noise};
        top.s_axis_tvalid = offering;
        std::memcpy(&top.s_axis_tdata, &in[DATA], DATA_BYTES);
        top.s_axis_tuser = in[USER];
        top.s_axis_tlast = in[LAST];
        top.s_axis_tkeep = in[KEEP];
        top.m_axis_tready = cycle >= stalled_until && !pause(1);
        top.m_axis_stat_tready = cycle >= stalled_until && !pause(2);

        std::optional<Beat> beat, status;
        if (top.m_axis_tvalid) {
            beat = Beat{top.m_axis_tuser, top.m_axis_tlast, top.m_axis_tkeep};
            std::memcpy(&(*beat)[DATA], &top.m_axis_tdata, DATA_BYTES);
        }
        if (top.m_axis_stat_tvalid) status = Beat{top.m_axis_stat_tdata};
        if ((held_beat && beat != held_beat) || (held_status && status != held_status))
            fail("a stalled output changed");
        held_beat = top.m_axis_tready ? std::nullopt : beat;
        held_status = top.m_axis_stat_tready ? std::nullopt : status;
        if ((pending || offering) && !held_beat && !held_status && ++waited > limit)
            fail("the worst-case latency was exceeded");

        if (beat && top.m_axis_tready) {
            if (early) fail("a packet went on before the last one's status");
            status ? void(early = beat) : take(*beat);
        }
        if (status && top.m_axis_stat_tready) {
            if (!pending || !symbols.empty()) fail("a status came out of turn");
            std::cout << "status " << top.m_axis_stat_tdata << ' ' << cycle << '\n';
            pending--;
            waited = 0;
            if (early) take(*early);
            early = std::nullopt;
        }
        if (offering && top.s_axis_tready) {
            if (!mid_packet) std::cout << "began " << cycle << '\n';
            if (!pending) waited = 0;
            mid_packet = !top.s_axis_tlast;
            pending += top.s_axis_tlast;
            beats.pop_front();
            offering = false;
        }
        for (int bit = 0; bit < 8; bit++) activity[bit] += top.activity >> bit & 1;
        clock();
    }

    void take(const Beat& beat) {
        if (!symbols.empty() && beat[USER] != measure) fail("tuser changed inside a packet");
        measure = beat[USER];
        symbols.insert(symbols.end(), beat.begin() + DATA, beat.end());
        if (!beat[LAST] && beat[KEEP] != all_lanes) fail("tkeep had a hole inside a packet");
        if (!beat[LAST]) return;
        std::cout << "codeword " << measure << ' ' << beat[KEEP];
        for (uint64_t symbol : symbols) std::cout << ' ' << symbol;
        std::cout << '\n';
        symbols.clear();
    }
};

// Arguments: the worst-case latency, a seed for what the RAMs hold at power-up, and a full tkeep.
int main(int, char** argv) {
    VerilatedContext context;
    context.threads(1);
    context.fatalOnError(false);
    context.randReset(2);
    context.randSeed(std::atoi(argv[2]) + 1);
    std::ios::sync_with_stdio(false);
    const auto number = [&](int place) { return std::strtoull(argv[place], nullptr, 10); };
    auto bench = std::make_unique<Bench>(&context, number(1), number(3));
    std::string command;
    size_t count;
    while (std::cin >> command >> count) {
        std::vector<uint64_t> numbers(count);
        for (uint64_t& number : numbers) std::cin >> number;
        bench->run(command, numbers);
        std::cout << "done" << std::endl;
    }
}

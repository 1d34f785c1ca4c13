// The C++ side of the protocol in src/peer.rs.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

struct Job {
    std::string algorithm;
    double budget;
    int runs;
    std::vector<std::vector<double>> inputs;

    Job(int argc, char** argv)
        : algorithm(argv[1]), budget(std::stod(argv[2])), runs(std::stoi(argv[3])) {
        for (int i = 4; i < argc; ++i) {
            const auto bytes = std::filesystem::file_size(argv[i]);
            auto& values = inputs.emplace_back(bytes / sizeof(double));
            std::ifstream file(argv[i], std::ios::binary);
            file.exceptions(std::ios::failbit);
            file.read(reinterpret_cast<char*>(values.data()), bytes);
        }
    }

    // Times `work`, then reports the least time and the numbers `flatten` makes of its result.
    template <class Work, class Flatten>
    void report(Work work, Flatten flatten) const {
        using Clock = std::chrono::steady_clock;
        double least = INFINITY, spent = 0;
        for (int run = 1;; ++run) {
            const auto start = Clock::now();
            const auto result = work();
            const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
            least = std::min(least, seconds);
            spent += seconds;
            if (spent >= (run >= runs ? budget : 10 * budget)) {
                std::vector<double> values = flatten(result);
                values.insert(values.begin(), least);
                std::cout.write(reinterpret_cast<const char*>(values.data()),
                                values.size() * sizeof(double));
                return;
            }
        }
    }
};

// Run a body area network on ns-3's IEEE 802.15.4 model: simulate SCENARIO [--progress]

#include "network.h"
#include "results.h"
#include "scenario.h"

#if __has_include(<ns3/version-defines.h>)
#include <ns3/version-defines.h>
#endif

#include <fstream>
#include <iostream>

int main(int count, char** arguments) {
    const std::string first = count > 1 ? arguments[1] : "";
    const bool showsProgress = count == 3 && std::string(arguments[2]) == "--progress";
    if (first == "--version") {
#ifdef NS3_VERSION_MINOR
        std::cout << "ns-" << NS3_VERSION_MAJOR << "." << NS3_VERSION_MINOR << "\n";
#else
        std::cout << "ns-3\n";
#endif
        return 0;
    }
    if (count != 2 && !showsProgress) {
        std::cerr << "usage: simulate SCENARIO [--progress]\n";
        return 2;
    }
    try {
        std::ifstream file(first);
        Require(file.is_open(), "cannot read it");
        const Scenario scenario = ReadScenario(file);
        RngSeedManager::SetRun(scenario.seed);
        Network network(scenario);
        network.Run([&](double share) {
            if (showsProgress) std::cerr << "progress " + std::to_string(share) + "\n";
        });
        WriteResults(std::cout, scenario, network);
        Simulator::Destroy();
    } catch (const std::exception& error) {
        std::cerr << first << ": " << error.what() << "\n";
        return 2;
    }
}

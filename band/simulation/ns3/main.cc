// Run a body area network on ns-3's IEEE 802.15.4 model: simulate SCENARIO [--progress]

#include "network.h"
#include "results.h"
#include "scenario.h"

#include <ns3/core-module.h>

#include <fstream>
#include <iostream>

int main(int count, char** arguments) {
    const std::string first = count > 1 ? arguments[1] : "";
    const bool showsProgress = count == 3 && std::string(arguments[2]) == "--progress";
    if (first == "--version") {
        // core-module.h brings version.h only if this ns-3 was built with it. A search for that
        // header by name could find the one of another ns-3.
#ifdef BUILD_VERSION_H_
        std::cout << "ns-" << ns3::Version::Major() << "." << ns3::Version::Minor() << "\n";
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

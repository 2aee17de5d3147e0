// The network's arrays, and shortest paths in which entering a relay costs a toll.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#ifdef _WIN32
#define BAND_API extern "C" __declspec(dllexport)
#else
#define BAND_API extern "C" __attribute__((visibility("default")))
#endif

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Mirrors Arrays in library.py. Python owns the memory.
struct Network {
    int relays, nodes, arcs, pairs, postures, scenarios, max_relays;
    int max_hops;  // 0 without a limit
    double relay_cost;  // what an open relay adds to the objective
    double deadline;    // in seconds(); long loops give up after it
    const int *tail, *head, *source, *target;
    const double *energy, *rate, *capacity;

    static double seconds() {
        const auto now = std::chrono::steady_clock::now().time_since_epoch();
        return std::chrono::duration<double>(now).count();
    }
    bool out_of_time() const { return seconds() > deadline; }
    int cases() const { return postures * scenarios; }
    const double *rates(int pair) const { return rate + size_t(pair) * scenarios; }
    const double *energies(int arc) const { return energy + size_t(arc) * postures; }

    // What a unit of the pair's energy per bit costs in each posture, under weights on the cases.
    void posture_weights(int pair, const double *case_weights, double *out) const {
        for (int q = 0; q < postures; ++q)
            out[q] = std::inner_product(rates(pair), rates(pair) + scenarios,
                                        case_weights + q * scenarios, 0.0);
    }

    double cost(int arc, const double *weights) const {
        return std::inner_product(weights, weights + postures, energies(arc), 0.0);
    }
};

using Arcs = std::vector<int>;

struct Step {
    int head, arc;
    double detour;  // how much longer the way to the sink gets by this arc, in its best posture
};

// The arcs toward one sink. Each node's steps are sorted by detour, so a search can stop early.
struct Approach {
    std::vector<int> first;
    std::vector<Step> steps;
    std::vector<double> to_go;
    std::vector<int> hops_to_go;
};

struct Graph {
    Network net;
    std::vector<int> approach_of;  // by pair
    std::vector<Approach> approaches;

    // Become the part of `whole` that touches only the kept relays.
    void restrict(const Graph &whole, const uint8_t *kept) {
        net = whole.net;
        if (approaches.empty()) {
            approach_of = whole.approach_of;
            for (const Approach &a : whole.approaches)
                approaches.push_back({a.first, {}, a.to_go, a.hops_to_go});
        }
        for (size_t s = 0; s < approaches.size(); ++s) {
            const Approach &from = whole.approaches[s];
            Approach &to = approaches[s];
            to.steps.clear();
            for (int node = 0; node < net.nodes; ++node) {
                to.first[node] = to.steps.size();
                if (node < net.relays && !kept[node]) continue;
                for (int i = from.first[node]; i < from.first[node + 1]; ++i) {
                    const Step &step = from.steps[i];
                    if (step.head >= net.relays || kept[step.head]) to.steps.push_back(step);
                }
            }
            to.first[net.nodes] = to.steps.size();
        }
    }
};

// A* search. Under a hop limit a node may hold several labels: cheaper ones and shorter ones.
class Router {
   public:
    // Return the cost of the pair's cheapest path and put its arcs in `path`, if it costs less than
    // `limit`; otherwise return `limit`. Tolls are at least 0, and infinite for a closed relay.
    template <class Toll>
    double route(const Graph &graph, int pair, const double *weights, Toll toll, double limit,
                 Arcs &path, const Arcs *banned = nullptr) {
        const Network &net = graph.net;
        const Approach &way = graph.approaches[graph.approach_of[pair]];
        const int source = net.source[pair], target = net.target[pair];
        if (way.to_go[source] == kInfinity) return limit;
        const double weight = std::accumulate(weights, weights + net.postures, 0.0);
        const double base = weight * way.to_go[source];
        double best = limit - base;
        Label arrival{-1, -1, -1, 0};

        marks_.resize(net.nodes);
        ++search_;
        labels_.assign(1, {source, -1, -1, 0});
        heap_.assign(1, {0.0, 0});
        marks_[source] = {search_, 0, kUnsettled, 0.0, 0.0};
        while (!heap_.empty() && heap_.front().cost < best) {
            const auto [cost, index] = heap_.front();
            std::pop_heap(heap_.begin(), heap_.end());
            heap_.pop_back();
            const Label label = labels_[index];
            if (label.hops >= marks_[label.node].settled_hops) continue;
            marks_[label.node].settled_hops = label.hops;
            const int hops = net.max_hops ? label.hops + 1 : 0;
            for (int i = way.first[label.node]; i < way.first[label.node + 1]; ++i) {
                const Step &step = way.steps[i];
                double reached = cost + weight * step.detour;
                if (reached >= best) break;
                Mark &mark = marks_[step.head];
                if (mark.search != search_)
                    mark = {search_, kUnsettled, kUnsettled, kInfinity,
                            step.head == target ? 0.0 : toll(step.head)};
                reached += mark.toll;
                if (reached >= best || (reached >= mark.cost && hops >= mark.hops)) continue;
                if (hops >= mark.settled_hops) continue;
                if (net.max_hops && hops + way.hops_to_go[step.head] > net.max_hops) continue;
                if (net.postures > 1) {
                    const double *energies = net.energies(step.arc);
                    const double least = *std::min_element(energies, energies + net.postures);
                    reached += std::max(0.0, net.cost(step.arc, weights) - weight * least);
                    if (reached >= best || (reached >= mark.cost && hops >= mark.hops)) continue;
                }
                if (banned && std::binary_search(banned->begin(), banned->end(), step.arc)) continue;
                if (step.head == target) {
                    best = reached;
                    arrival = {target, step.arc, index, hops};
                    continue;
                }
                if (reached < mark.cost) mark.cost = reached, mark.hops = hops;
                heap_.push_back({reached, int(labels_.size())});
                std::push_heap(heap_.begin(), heap_.end());
                labels_.push_back({step.head, step.arc, index, hops});
            }
        }
        if (arrival.node < 0) return limit;
        path.clear();
        for (Label at = arrival; at.parent >= 0; at = labels_[at.parent]) path.push_back(at.arc);
        std::reverse(path.begin(), path.end());
        return best + base;
    }

   private:
    static constexpr int kUnsettled = 1 << 30;
    struct Label {
        int node, arc, parent, hops;
    };
    struct Mark {
        int64_t search;
        int hops, settled_hops;
        double cost, toll;
    };
    struct Queued {
        double cost;
        int label;
        bool operator<(const Queued &other) const { return cost > other.cost; }
    };
    int64_t search_ = 0;
    std::vector<Mark> marks_;
    std::vector<Label> labels_;
    std::vector<Queued> heap_;
};

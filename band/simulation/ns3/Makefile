# `make` builds the program; `make results` also runs each scenario.
CXXFLAGS ?= -O2
NS3_LIBS ?= -lns3-lr-wpan -lns3-spectrum -lns3-propagation -lns3-mobility -lns3-network -lns3-core
# Old releases of ns-3 do not compile as C++20, and new ones need it.
STANDARD ?= $(shell echo | $(CXX) $(CXXFLAGS) -std=c++20 -x c++ -fsyntax-only \
	-include ns3/singleton.h - 2>/dev/null && echo c++20 || echo c++17)
RESULTS := $(patsubst %.txt,%.json,$(wildcard case-*.txt))

.PHONY: results
.DELETE_ON_ERROR:

simulate: main.cc $(wildcard *.h)
	$(CXX) -std=$(STANDARD) $(CXXFLAGS) main.cc -o $@ $(LDFLAGS) $(NS3_LIBS)

results: $(RESULTS)

%.json: %.txt simulate
	./simulate $< > $@

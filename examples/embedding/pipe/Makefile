# With eosgen's environment active, make draws build/pipe.png.
EOSGEN ?= eosgen
PYTHON ?= python3
CFLAGS ?= -std=c99 -O2 -march=native
CELLS ?= 200

include $(shell $(EOSGEN) generate --rules-dir)/eosgen.mk
$(eval $(call eosgen_model,build,stream,peng-robinson --fluid CO2 --fluid nitrogen --set k_ij=-0.02 --only flash))
.DELETE_ON_ERROR:

build/pipe.png: plot.py build/pipe.csv
	$(PYTHON) $^ $@

build/pipe.csv: build/pipe
	$< $(CELLS) > $@

build/pipe: pipe.c ../euler.h build/stream.c build/stream.h
	$(CC) $(CFLAGS) -Ibuild $(filter %.c,$^) -lm -o $@

# The shock tube without CMake. With the eosgen command on the PATH: make && build/shock_tube
EOSGEN ?= eosgen
CFLAGS ?= -std=c99 -O2 -march=native

include $(shell $(EOSGEN) generate --rules-dir)/eosgen.mk
$(eval $(call eosgen_model,build,co2,cubic.py --fluid CO2 --parameters co2.json --only flash))

build/shock_tube: shock_tube.c euler.h build/co2.c build/co2.h
	$(CC) $(CFLAGS) -Ibuild $(filter %.c,$^) -lm -o $@

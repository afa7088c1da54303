from eosgen.cli.main import main

main()

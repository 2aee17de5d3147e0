from band.cli.main import main

main()

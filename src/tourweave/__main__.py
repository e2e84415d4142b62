from tourweave.cli import main

main()

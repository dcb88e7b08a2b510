from treecvrp.cli import main

main()

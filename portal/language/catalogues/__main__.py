import sys

from portal.language.catalogues.command import main

sys.exit(main(sys.argv[1:]))

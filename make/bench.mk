# Plots embed PNG images, and their tests have xmllint read them.
PACKAGES += libpng-dev libxml2-utils
CLI_LIBS += -lpng

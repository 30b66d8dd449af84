# The importers of server/formats unpack with these.
SERVER_PACKAGES += zlib liblz4
TEST_PACKAGES   += zlib liblz4

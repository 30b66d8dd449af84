# Only farfield-create links GDAL. Where that is not installed, it is built without --elevation.
RASTERS := server/create/$(if $(shell pkg-config --exists gdal && echo yes),gdal,no_gdal)

$(BIN)/farfield-create: $(call objects,$(wildcard $(RASTERS)/*.c))
$(BIN)/farfield-create: SERVER_PACKAGES += $(filter gdal,$(notdir $(RASTERS)))
$(BUILD)/obj/server/create/gdal/%.o: SERVER_PACKAGES += gdal

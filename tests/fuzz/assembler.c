/* Any text either assembles to a valid image or gets a message. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    idea_assembly *assembly;
    idea_status status = idea_assemble(&assembly, "fuzz.s", data, size);
    const idea_firmware *firmware = idea_assembly_firmware(assembly);

    REQUIRE((status == IDEA_OK) == (firmware != NULL));
    REQUIRE(status != IDEA_ERR_ASSEMBLY ||
            strstr(idea_assembly_messages(assembly, false), ": error: ") != NULL);
    if (firmware != NULL) {
        size_t image_size;
        const uint8_t *image = idea_firmware_image(firmware, &image_size);
        idea_firmware *valid;
        char *listing;

        REQUIRE(idea_firmware_from_image(&valid, image, image_size) == IDEA_OK);
        if (image_size < 8192) {
            require_round_trip(valid);
        }
        idea_assembly_listing(assembly, &listing);
        idea_text_free(listing);
        idea_firmware_destroy(valid);
    }
    idea_assembly_destroy(assembly);
    return 0;
}

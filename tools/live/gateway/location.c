#include "tools/live/gateway/location.h"

#include <glib.h>

/* In the order that the schema requires. A record keeps a street's suffix with its name. */
static const struct {
    const char *element;
    AliField field;
} civic_elements[] = {
    {"A1", ALI_STATE},  {"A3", ALI_COMMUNITY}, {"PRD", ALI_DIRECTION}, {"RD", ALI_STREET},
    {"HNO", ALI_HOUSE}, {"HNS", ALI_SUFFIX},   {"LOC", ALI_LOCATION},  {"NAM", ALI_NAME},
};

static void write_address(GString *xml, const AliRecord *record)
{
    g_string_append(xml, "     <ca:civicAddress xml:lang=\"en\">\r\n"
                         "      <ca:country>US</ca:country>\r\n");
    for (size_t i = 0; i < G_N_ELEMENTS(civic_elements); i++) {
        const char *element = civic_elements[i].element;
        g_autofree char *text = g_markup_escape_text(record->text[civic_elements[i].field], -1);
        if (*text)
            g_string_append_printf(xml, "      <ca:%s>%s</ca:%s>\r\n", element, text, element);
    }
    g_string_append(xml, "     </ca:civicAddress>\r\n");
}

char *location_document(const AliRecord *record)
{
    if (!*record->text[ALI_STREET] && !*record->text[ALI_COMMUNITY])
        return NULL;
    GString *xml = g_string_new(NULL);
    g_string_printf(xml,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n"
                    "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\"\r\n"
                    " xmlns:gp=\"urn:ietf:params:xml:ns:pidf:geopriv10\"\r\n"
                    " xmlns:ca=\"urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr\"\r\n"
                    " entity=\"pres:+1%" G_GUINT64_FORMAT "@e911sim.invalid\">\r\n"
                    " <tuple id=\"ali\">\r\n"
                    "  <status>\r\n"
                    "   <gp:geopriv>\r\n"
                    "    <gp:location-info>\r\n",
                    record->tn);
    write_address(xml, record);
    g_string_append(xml, "    </gp:location-info>\r\n"
                         "    <gp:usage-rules/>\r\n");
    /* The address in a wireless record is that of the cell's mast, and not the caller's. */
    if (g_str_has_prefix(record->text[ALI_CLASS], "WPH"))
        g_string_append(xml, "    <gp:method>Cell</gp:method>\r\n");
    g_string_append(xml, "   </gp:geopriv>\r\n"
                         "  </status>\r\n"
                         " </tuple>\r\n"
                         "</presence>\r\n");
    return g_string_free(xml, FALSE);
}

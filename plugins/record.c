#include "record.h"

#define SETTINGS_PARASITE "latitude-settings"
#define REPORT_PARASITE "latitude-report"
#define GROUP "latitude"
#define VERSION 1
#define LONGEST_LINEAGE 64 /* copied layers can make a circle */

LatRecord
lat_record_read (LatItem layer)
{
  g_autofree gchar *text = lat_item_text (layer, SETTINGS_PARASITE);
  g_autoptr (GKeyFile) keys = g_key_file_new ();

  if (!text || !g_key_file_load_from_data (keys, text, -1, G_KEY_FILE_NONE, NULL)
      || g_key_file_get_integer (keys, GROUP, "version", NULL) > VERSION)
    return (LatRecord){ 0 };
  return (LatRecord){ g_key_file_get_string (keys, GROUP, "tool", NULL),
                      g_key_file_get_string (keys, GROUP, "options", NULL),
                      (guint) g_key_file_get_uint64 (keys, GROUP, "source", NULL),
                      g_key_file_get_string_list (keys, GROUP, "files", NULL, NULL),
                      { g_key_file_get_double (keys, GROUP, "candelas", NULL),
                        (gfloat) g_key_file_get_double (keys, GROUP, "black", NULL),
                        (gfloat) g_key_file_get_double (keys, GROUP, "contrast", NULL),
                        g_key_file_get_boolean (keys, GROUP, "wraps", NULL),
                        (gfloat) g_key_file_get_double (keys, GROUP, "grey", NULL) },
                      g_key_file_get_double (keys, GROUP, "stops", NULL),
                      (guint) g_key_file_get_uint64 (keys, GROUP, "tattoo", NULL),
                      g_key_file_get_string (keys, GROUP, "source-name", NULL),
                      g_key_file_get_boolean (keys, GROUP, "kept", NULL) };
}

void
lat_record_clear (LatRecord *record)
{
  g_free (record->tool);
  g_free (record->options);
  g_strfreev (record->files);
  g_free (record->source_name);
}

static void
attach_text (LatItem layer, const gchar *name, const gchar *text)
{
  GimpParasite *parasite
      = gimp_parasite_new (name, GIMP_PARASITE_PERSISTENT, strlen (text) + 1, text);

  gimp_item_attach_parasite (layer, parasite);
  gimp_parasite_free (parasite);
}

void
lat_record_write (LatItem layer, const LatRecord *record, const LatSettings *settings,
                  const gchar *report)
{
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autofree gchar *options
      = settings ? lat_settings_format (settings, LAT_WRITE_DEFAULTS | LAT_WRITE_OPERATOR) : NULL;

  g_key_file_set_integer (keys, GROUP, "version", VERSION);
  g_key_file_set_string (keys, GROUP, "tool", settings ? settings->table->name : record->tool);
  if (options)
    g_key_file_set_string (keys, GROUP, "options", options);
  if (record->source)
    g_key_file_set_uint64 (keys, GROUP, "source", record->source);
  g_key_file_set_uint64 (keys, GROUP, "tattoo", gimp_item_get_tattoo (layer));
  if (record->source_name)
    g_key_file_set_string (keys, GROUP, "source-name", record->source_name);
  if (record->files)
    g_key_file_set_string_list (keys, GROUP, "files", (const gchar *const *) record->files,
                                g_strv_length (record->files));
  if (record->facts.candelas > 0)
    g_key_file_set_double (keys, GROUP, "candelas", record->facts.candelas);
  if (record->facts.black > 0)
    g_key_file_set_double (keys, GROUP, "black", record->facts.black);
  if (record->facts.contrast > 0)
    g_key_file_set_double (keys, GROUP, "contrast", record->facts.contrast);
  if (record->facts.grey > 0)
    g_key_file_set_double (keys, GROUP, "grey", record->facts.grey);
  if (record->facts.wraps)
    g_key_file_set_boolean (keys, GROUP, "wraps", TRUE);
  if (record->kept)
    g_key_file_set_boolean (keys, GROUP, "kept", TRUE);
  if (!settings)
    g_key_file_set_double (keys, GROUP, "stops", record->stops);

  g_autofree gchar *text = g_key_file_to_data (keys, NULL, NULL);
  attach_text (layer, SETTINGS_PARASITE, text);
  if (report && *report)
    attach_text (layer, REPORT_PARASITE, report);
}

LatSettings *
lat_record_settings (const LatRecord *record, const LatTable *table)
{
  return g_strcmp0 (record->tool, table->name) == 0
             ? lat_settings_clear_outputs (lat_settings_parse (table, NULL, record->options, NULL))
             : NULL;
}

static LatItem
find_by_first_tattoo (LatImage image, LatItem group, guint tattoo)
{
  g_autoptr (GArray) layers = lat_image_layers (image, group);
  LatItem found = LAT_NONE;

  for (guint i = layers->len; found == LAT_NONE && i-- > 0;)
    {
      LatItem layer = g_array_index (layers, LatItem, i);
      g_auto (LatRecord) record = lat_record_read (layer);

      if (record.tattoo == tattoo)
        found = layer;
      else if (gimp_item_is_group (layer))
        found = find_by_first_tattoo (image, layer, tattoo);
    }
  return found;
}

/* In a duplicate of an image every layer has a new tattoo, so there the source is found by the
 * tattoo in its record, or else by its name.  */
LatItem
lat_record_source (LatItem layer)
{
  g_auto (LatRecord) record = lat_record_read (layer);
  LatImage image = gimp_item_get_image (layer);
  LatItem source = LAT_NONE;

  if (!record.source)
    return LAT_NONE;
  if (!record.tattoo || record.tattoo == (guint) gimp_item_get_tattoo (layer))
    source = gimp_image_get_layer_by_tattoo (image, (gint) record.source);
  else
    source = find_by_first_tattoo (image, LAT_NONE, record.source);
  if (source == LAT_NONE && record.source_name
      && record.tattoo != (guint) gimp_item_get_tattoo (layer))
    source = gimp_image_get_layer_by_name (image, record.source_name);
  return source == layer ? LAT_NONE : source;
}

LatItem
lat_record_find (LatItem layer, const LatTable *table)
{
  for (gint count = 0; layer != LAT_NONE && count < LONGEST_LINEAGE;
       count++, layer = lat_record_source (layer))
    {
      g_auto (LatRecord) record = lat_record_read (layer);

      if (g_strcmp0 (record.tool, table->name) == 0)
        return layer;
    }
  return LAT_NONE;
}

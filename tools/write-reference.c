/* write-reference DOCS [SCENE.hdr]: writes the reference pages from the parameter tables, and with
 * a SCENE, each operator's picture of its middle.  */
#include "formats/formats.h"
#include "help/describe.h"
#include "image/view.h"
#include "tone/tone.h"

#define PICTURE_WIDTH 480
#define PICTURE_HEIGHT 300
#define GENERATED "<!-- Written by tools/write-reference from the parameter tables. -->\n\n"

static void
append_table (GString *page, const LatTable *table)
{
  g_autoptr (LatSettings) defaults = lat_settings_new (table);

  g_string_append (page, "| key | default | allowed | meaning |\n| --- | --- | --- | --- |\n");
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *allowed = lat_param_allowed (param),
                       *initial = lat_param_format (param, defaults->values);

      g_string_append_printf (page, "| `%s` | %s | %s | %s", param->key, initial, allowed,
                              param->tooltip);
      if (param->only_with)
        g_string_append_printf (page, " (with `%s`)", param->only_with);
      g_string_append (page, " |\n");
    }
}

static gboolean
write_options (const gchar *docs, GError **error)
{
  g_autofree gchar *path = g_build_filename (docs, "options.md", NULL);
  g_autoptr (GString) page
      = g_string_new ("# Options\n\n" GENERATED
                      "Every tool also takes `preset=NAME`. [Scripting](scripting.md) has the "
                      "syntax, and\n[Operators](operators.md) each operator's own keys.\n");

  for (const LatTable *const *table = lat_tool_tables; *table; table++)
    {
      g_string_append_printf (page, "\n## %s (`%s`)\n\n%s\n\n", (*table)->label, (*table)->name,
                              (*table)->blurb);
      append_table (page, *table);
    }
  return lat_file_save_text (path, page->str, error);
}

static gboolean
write_picture (LatPicture *scene, const gchar *name, const gchar *docs, GError **error)
{
  g_autofree gchar *path = g_strdup_printf ("%s/images/operators/%s.jpg", docs, name);
  g_autoptr (LatSettings) settings = lat_settings_parse (&lat_tone_tool.table, name, "", NULL);
  g_autoptr (LatFilter) filter = lat_tone_analyse (scene, settings, NULL);
  const LatFiltered mapped = lat_filtered (&scene->source, filter, NULL);

  return lat_export (&mapped.source, path, &(LatExport){ .format = LAT_FORMAT_JPEG, .quality = 85 },
                     NULL, error);
}

static gboolean
write_operators (const gchar *docs, LatPicture *scene, GError **error)
{
  g_autofree gchar *path = g_build_filename (docs, "operators.md", NULL);
  g_autoptr (GString) page
      = g_string_new ("# Operators\n\n" GENERATED
                      "Each picture has its operator's defaults. The scene is part of \"Venice "
                      "Sunset\" from Poly Haven (CC0).\n[Tone mapping](tone-mapping.md) names the "
                      "papers, and says where the operators depart from them.\n");

  for (const LatTable *const *table = lat_tone_tool.table.variants; *table; table++)
    {
      g_string_append_printf (page, "\n## `%s`: %s\n\n![%s](images/operators/%s.jpg)\n\n%s\n\n",
                              (*table)->name, (*table)->label, (*table)->name, (*table)->name,
                              (*table)->blurb);
      append_table (page, *table);
      if (scene && !write_picture (scene, (*table)->name, docs, error))
        return FALSE;
    }
  return lat_file_save_text (path, page->str, error);
}

static LatPicture *
load_middle (const gchar *path, GError **error)
{
  g_autoptr (LatPicture) whole = lat_radiance_load (path, error);

  if (!whole)
    return NULL;

  const gint width = MIN (PICTURE_WIDTH, whole->source.width),
             height = MIN (PICTURE_HEIGHT, whole->source.height);
  return lat_view_crop (&(LatView){ .full = &whole->source }, (whole->source.width - width) / 2,
                        (whole->source.height - height) / 2, width, height, error);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  if (argc < 2 || argc > 3)
    {
      g_printerr ("Usage: write-reference DOCS [SCENE.hdr]\n");
      return 2;
    }
  lat_init ();

  g_autoptr (LatPicture) scene = argc == 3 ? load_middle (argv[2], &error) : NULL;
  if (error || !write_options (argv[1], &error) || !write_operators (argv[1], scene, &error))
    {
      g_printerr ("%s\n", error->message);
      return 1;
    }
  return 0;
}

/* shoot-bracket WIDTH SEED FILE...: a hand-held bracket of the studio's scene, two stops apart.  A
 * FILE that ends in .exr or .hdr gets the scene itself.  Such a file in the place of WIDTH is the
 * scene to shoot.  */
#include "studio.h"

#include "formats/codecs/raster.h"
#include "formats/formats.h"

static gboolean
is_scene (const gchar *path)
{
  return g_str_has_suffix (path, ".exr") || g_str_has_suffix (path, ".hdr");
}

int
main (int argc, char **argv)
{
  gint64 width = 0, seed;
  g_autoptr (GError) unread = NULL;
  gint n_frames = 0;

  if (argc < 4
      || !(is_scene (argv[1]) || g_ascii_string_to_signed (argv[1], 10, 3, 30000, &width, NULL))
      || !g_ascii_string_to_signed (argv[2], 10, 0, G_MAXINT, &seed, NULL))
    {
      g_printerr ("Usage: shoot-bracket WIDTH SEED FILE...\n");
      return 2;
    }
  lat_init ();
  for (gint i = 3; i < argc; i++)
    n_frames += !is_scene (argv[i]);

  g_autoptr (LatPicture) scene
      = width ? lat_studio_scene ((gint) width, (gint) (2 * width / 3), (guint) seed)
              : lat_picture_load (argv[1],
                                  &(LatHeader){ .format = g_str_has_suffix (argv[1], ".exr")
                                                              ? LAT_FORMAT_EXR
                                                              : LAT_FORMAT_RGBE },
                                  &(LatStorage){ 0 }, &unread);

  if (!scene)
    {
      g_printerr ("%s\n", unread->message);
      return 1;
    }
  width = scene->source.width;
  for (gint i = 3, offset = -n_frames / 2; i < argc; i++)
    {
      const LatShutter shutter = { .stops = 2.0 * offset,
                                   .contrast = 1.15,
                                   .shift_x = 0.004 * (gdouble) width * offset,
                                   .shift_y = -0.003 * (gdouble) width * offset * offset,
                                   .turn_degrees = 0.3 * offset,
                                   .noise = 1,
                                   .seed = i };
      g_autoptr (LatFrame) frame = is_scene (argv[i]) ? NULL : lat_studio_shoot (scene, &shutter);
      g_autoptr (GError) error = NULL;

      offset += frame != NULL;
      if (!(frame ? lat_studio_save (frame, argv[i], &error)
                  : lat_export (&scene->source, argv[i],
                                &(LatExport){ .format = g_str_has_suffix (argv[i], ".exr")
                                                            ? LAT_FORMAT_EXR
                                                            : LAT_FORMAT_RGBE },
                                NULL, &error)))
        {
          g_printerr ("%s\n", error->message);
          return 1;
        }
    }
  return 0;
}

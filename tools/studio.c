#include "studio.h"

#include "base/parallel.h"
#include "formats/formats.h"
#include "formats/metadata/metadata.h"

#define FULL_WELL 10000.0f
#define READ_NOISE 3.0f

/* A hash of the arguments, from 0 to 1.  */
static gfloat
hashed (guint32 x, guint32 y, guint32 seed)
{
  guint32 bits = x * 0x9e3779b1u ^ y * 0x85ebca77u ^ seed * 0xc2b2ae3du;

  bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
  bits = (bits ^ bits >> 12) * 0x297a2d39u;
  return (gfloat) ((bits ^ bits >> 15) >> 8) / (1 << 24);
}

/* Value noise from about -1 to 1, in OCTAVES.  */
static gfloat
clouds (gfloat x, gfloat y, gint octaves, guint seed)
{
  gfloat sum = 0;

  for (gint k = 0; k < octaves; k++)
    {
      const gfloat u = (x + 100) * (gfloat) (1 << k), v = (y + 100) * (gfloat) (1 << k),
                   across = lat_smoothstep (0, 1, u - floorf (u)),
                   down = lat_smoothstep (0, 1, v - floorf (v));
      const guint i = (guint) u, j = (guint) v, salt = seed + 31 * k;

      sum += (2
                  * lat_mix (lat_mix (hashed (i, j, salt), hashed (i + 1, j, salt), across),
                             lat_mix (hashed (i, j + 1, salt), hashed (i + 1, j + 1, salt), across),
                             down)
              - 1)
             / (1 + 0.8f * (gfloat) k);
    }
  return 0.6f * sum;
}

/* Covers RGB by COVER with a colour, made brighter by STOPS.  */
static void
paint (gfloat *rgb, gfloat cover, gfloat red, gfloat green, gfloat blue, gfloat stops)
{
  const gfloat colour[] = { red, green, blue };

  for (gint c = 0; c < 3; c++)
    rgb[c] = lat_mix (rgb[c], colour[c] * lat_exp2 (stops), lat_clamp (cover, 0, 1));
}

/* SHARP turns a distance into a cover that is soft over a pixel or two.  */
static void
paint_view (gfloat *rgb, gfloat x, gfloat y, gfloat sharp, guint seed)
{
  const gfloat shore = 0.56f,
               mirrored = y < shore ? y : 2 * shore - y + 0.012f * clouds (9 * x, 110 * y, 2, seed);
  const gfloat from_sun = hypotf (1.5f * (x - 0.3f - 0.4f * hashed (1, 1, seed)), mirrored - 0.33f),
               low = lat_smoothstep (0.05f, 0.45f, mirrored);

  paint (rgb, 1, lat_mix (0.3f, 1.3f, low), lat_mix (0.5f, 0.72f, low), lat_mix (1, 0.35f, low),
         0.6f + 2.6f / (1 + 9 * from_sun));
  paint (rgb, lat_smoothstep (0.05f, 0.6f, clouds (5 * x, 20 * mirrored, 4, seed + 1)), 1.1f, 0.7f,
         0.6f, 1.2f + 2 / (1 + 9 * from_sun));
  paint (rgb, (0.014f - from_sun) * sharp, 1, 0.8f, 0.5f, 7.5f);
  for (gint k = 0; k < 3; k++)
    {
      const gfloat near = (gfloat) k, ridge = 0.41f + 0.05f * near
                                              + 0.05f * clouds ((4 + near) * x, near, 5, seed + 2);

      paint (rgb, (mirrored - ridge) * sharp, 0.75f - 0.15f * near, 0.7f, 0.9f - 0.25f * near,
             0.2f - 1.2f * near + 0.3f * (1 + near) * clouds (40 * x, 40 * mirrored, 2, seed + 3));
    }
  for (gint c = 0; y > shore && c < 3; c++)
    rgb[c] *= 0.55f;
}

static void
paint_room (gfloat *rgb, gfloat x, gfloat y, gfloat sharp, guint seed)
{
  const gfloat opening = 0.1f + 0.12f * hashed (2, 1, seed),
               outside = lat_max3 (1.5f * (fabsf (x - 0.5f) - 0.5f + opening), 0.1f - y, y - 0.74f);
  const gfloat course = 14 * y + hashed (3, 1, seed),
               along = 9 * x + hashed ((guint) course, 0, seed),
               joint = lat_min ((0.5f - fabsf (course - floorf (course) - 0.5f)) / 14,
                                (0.5f - fabsf (along - floorf (along) - 0.5f)) / 6);
  const gfloat stone = hashed ((guint) along, (guint) course, seed),
               light = -2.6f - 6 * outside + 0.45f * clouds (45 * x, 30 * y, 3, seed + 4);

  paint (rgb, outside * sharp, 1, 0.7f + 0.15f * stone, 0.45f + 0.25f * stone,
         light + stone - 1.3f * lat_clamp ((0.005f - joint) * sharp, 0, 1));
  paint (rgb, (y - 0.82f) * sharp, 1, 0.5f, 0.22f,
         light + 0.7f * clouds (4 * x, 70 * y, 2, seed + 5));
  for (gint k = 0; k < 3; k++)
    {
      const gfloat across = 1.5f * (x - 0.32f - 0.18f * (gfloat) k), down = y - 0.85f;

      paint (rgb, (0.06f - hypotf (across, down)) * sharp, k == 0 ? 1 : 0.15f,
             k == 1 ? 0.7f : 0.18f, k == 2 ? 1 : 0.1f, -1.8f - 16 * down - 8 * fabsf (across));
    }
}

typedef struct
{
  LatPicture *picture;
  guint seed;
} Painting;

static void
paint_row (gpointer data, gint row)
{
  const Painting *job = data;
  const gint width = job->picture->source.width, height = job->picture->source.height;

  for (gint column = 0; column < width; column++)
    {
      const gfloat x = ((gfloat) column + 0.5f) / (gfloat) width,
                   y = ((gfloat) row + 0.5f) / (gfloat) height, sharp = (gfloat) height / 2;
      gfloat rgb[3] = { 0 };

      paint_view (rgb, x, y, sharp, job->seed);
      paint_room (rgb, x, y, sharp, job->seed);
      for (gint c = 0; c < 3; c++)
        lat_plane_row (job->picture->rgb[c], row)[column] = 0.6f * rgb[c];
    }
}

LatPicture *
lat_studio_scene (gint width, gint height, guint seed)
{
  Painting job = { lat_picture_new (width, height, FALSE, lat_srgb (), NULL), seed };

  lat_parallel_for (height, (gsize) 20 * width, paint_row, &job);
  return job.picture;
}

typedef struct
{
  const LatPicture *scene;
  const LatShutter *shutter;
  LatFrame *frame;
} Shooting;

static gfloat
code_for (const LatShutter *shutter, gfloat light)
{
  const gfloat code
      = shutter->gamma > 0 ? lat_pow (light, (gfloat) (1 / shutter->gamma)) : lat_encode (light),
      contrast = (gfloat) shutter->contrast;

  return lat_min (
      contrast > 0 ? 1 / (1 + lat_pow ((1 - code) / lat_max (code, 1e-9f), contrast)) : code, 1);
}

static void
shoot_row (gpointer data, gint y)
{
  const Shooting *job = data;
  const LatShutter *shutter = job->shutter;
  const LatFrame *frame = job->frame;
  const gdouble turn = shutter->turn_degrees * G_PI / 180, cosine = cos (turn), sine = sin (turn),
                centre_x = (frame->width - 1) / 2.0, centre_y = (frame->height - 1) / 2.0;
  const gfloat exposure = (gfloat) exp2 (shutter->stops);

  for (gint x = 0; x < frame->width; x++)
    {
      const gdouble dx = x - centre_x - shutter->shift_x, dy = y - centre_y - shutter->shift_y;
      const gsize i = (gsize) y * frame->width + x;

      for (gint c = 0; c < 3; c++)
        {
          const gfloat light = exposure
                               * lat_plane_sample (job->scene->rgb[c],
                                                   (gfloat) (centre_x + cosine * dx + sine * dy),
                                                   (gfloat) (centre_y - sine * dx + cosine * dy));
          const gfloat chance
              = 2.45f
                * (hashed (3 * x + c, y, shutter->seed) - hashed (3 * x + c, y, ~shutter->seed));
          const gfloat code = code_for (
              shutter, lat_clamp (light
                                      + (gfloat) shutter->noise * chance
                                            * sqrtf (light * FULL_WELL + READ_NOISE * READ_NOISE)
                                            / FULL_WELL,
                                  0, 1));

          if (frame->depth == LAT_U8)
            ((guint8 *) frame->codes[c])[i] = (guint8) lroundf (255 * code);
          else if (frame->depth == LAT_U16)
            ((guint16 *) frame->codes[c])[i] = (guint16) lroundf (65535 * code);
          else
            ((gfloat *) frame->codes[c])[i] = code;
        }
    }
}

LatFrame *
lat_studio_shoot (const LatPicture *scene, const LatShutter *shutter)
{
  g_autofree gchar *name = g_strdup_printf ("frame%+d", (gint) lround (shutter->stops));
  LatFrame *frame
      = lat_frame_new (name, scene->source.width, scene->source.height, shutter->depth, NULL);

  frame->space = scene->source.space;
  frame->tags = (LatTags){
    .seconds = exp2 (shutter->stops) / 64, .aperture = 8, .iso = 100, .orientation = 1
  };
  lat_parallel_for (frame->height, (gsize) 10 * frame->width, shoot_row,
                    &(Shooting){ scene, shutter, frame });
  return frame;
}

static void
set_fraction (GExiv2Metadata *metadata, const gchar *tag, gdouble value)
{
  if (value > 0)
    gexiv2_metadata_try_set_exif_tag_rational (metadata, tag, (gint) round (value * 65536), 65536,
                                               NULL);
}

gboolean
lat_studio_save (const LatFrame *frame, const gchar *path, GError **error)
{
  const LatFrameView view = lat_frame_view (frame);
  const LatFormat format = g_str_has_suffix (path, ".png")   ? LAT_FORMAT_PNG
                           : g_str_has_suffix (path, ".tif") ? LAT_FORMAT_TIFF
                                                             : LAT_FORMAT_JPEG;
  g_autoptr (GExiv2Metadata) metadata = gexiv2_metadata_new ();

  gexiv2_initialize ();
  if (!lat_export (&view.source, path, &(LatExport){ .format = format, .quality = 97 }, NULL, error)
      || !gexiv2_metadata_open_path (metadata, path, error))
    return FALSE;
  set_fraction (metadata, "Exif.Photo.ExposureTime", frame->tags.seconds);
  set_fraction (metadata, "Exif.Photo.FNumber", frame->tags.aperture);
  if (frame->tags.iso > 0)
    gexiv2_metadata_try_set_tag_long (metadata, "Exif.Photo.ISOSpeedRatings",
                                      (glong) frame->tags.iso, NULL);
  if (frame->tags.taken > 0)
    {
      g_autoptr (GDateTime) moment = g_date_time_new_from_unix_utc ((gint64) frame->tags.taken);
      g_autofree gchar *text = g_date_time_format (moment, "%Y:%m:%d %H:%M:%S");

      gexiv2_metadata_try_set_tag_string (metadata, "Exif.Photo.DateTimeOriginal", text, NULL);
    }
  gexiv2_metadata_try_set_tag_long (metadata, "Exif.Image.Orientation", frame->tags.orientation,
                                    NULL);
  return gexiv2_metadata_save_file (metadata, path, error);
}

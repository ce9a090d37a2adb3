/* OpenEXR in.  */
#include "formats/codecs.h"

#include "base/limits.h"

#include <ImfCRgbaFile.h>
#include <openexr.h>

typedef exr_context_t Context;

static void
finish_context (Context *context)
{
  exr_finish (context);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Context, finish_context)

static void
on_error (exr_const_context_t context G_GNUC_UNUSED, exr_result_t code G_GNUC_UNUSED,
          const char *message G_GNUC_UNUSED)
{
}

static gboolean
start_reading (Context *context, const gchar *path)
{
  exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;

  setup.error_handler_fn = on_error;
  return exr_start_read (context, path, &setup) == EXR_ERR_SUCCESS;
}

gboolean
lat_exr_header (const gchar *path, LatHeader *header, GError **error)
{
  g_auto (Context) context = NULL;
  exr_attr_box2i_t box;
  exr_attr_chromaticities_t xy;

  if (!start_reading (&context, path) || exr_get_data_window (context, 0, &box))
    return lat_fail_read (error, path, _ ("its header is damaged"));

  const gint64 width = (gint64) box.max.x - box.min.x + 1,
               height = (gint64) box.max.y - box.min.y + 1;
  *header = (LatHeader){ LAT_FORMAT_EXR, (gint) width, (gint) height, TRUE, NULL, 0 };
  if (exr_attr_get_chromaticities (context, 0, "chromaticities", &xy) == EXR_ERR_SUCCESS)
    header->space = lat_space_from_chromaticities ((gfloat[]){
        xy.red_x, xy.red_y, xy.green_x, xy.green_y, xy.blue_x, xy.blue_y, xy.white_x, xy.white_y });
  return lat_check_size (path, width, height, error);
}

gchar *
lat_exr_mark (const gchar *path)
{
  g_auto (Context) context = NULL;
  const gchar *mark = NULL;

  return start_reading (&context, path)
                 && !exr_attr_get_string (context, 0, LAT_EXR_MARK, NULL, &mark)
             ? g_strdup (mark)
             : NULL;
}

/* The letters of the channels that have one, and whether any of those is more than a half.  */
static gchar *
list_channels (Context context, gboolean *deep)
{
  const exr_attr_chlist_t *channels = NULL;
  GString *letters = g_string_new (NULL);

  exr_get_channels (context, 0, &channels);
  for (gint k = 0; channels && k < channels->num_channels; k++)
    if (channels->entries[k].name.length == 1)
      {
        g_string_append_c (letters, channels->entries[k].name.str[0]);
        *deep |= channels->entries[k].pixel_type != EXR_PIXEL_HALF;
      }
  return g_string_free (letters, FALSE);
}

static gboolean
read_chunk (Context context, const exr_chunk_info_t *chunk, gint x, gint y, const LatLayout *layout,
            LatRaster *raster)
{
  const gchar *order = layout->n_colours == 3 ? "RGBA" : "YA";
  const gsize size = (gsize) chunk->width * chunk->height;
  exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;

  if (x + chunk->width > layout->width || y + chunk->height > layout->height
      || exr_decoding_initialize (context, 0, chunk, &decoder))
    return FALSE;

  g_autofree gfloat *planes = g_try_new0 (gfloat, size * decoder.channel_count);
  for (gint k = 0; planes && k < decoder.channel_count; k++)
    {
      exr_coding_channel_info_t *channel = &decoder.channels[k];

      channel->decode_to_ptr = (guint8 *) (planes + k * size);
      channel->user_pixel_stride = channel->user_bytes_per_element = sizeof (gfloat);
      channel->user_line_stride = (gint32) sizeof (gfloat) * chunk->width;
      channel->user_data_type = EXR_PIXEL_FLOAT;
    }

  const gboolean read = planes && !exr_decoding_choose_default_routines (context, 0, &decoder)
                        && !exr_decoding_run (context, 0, &decoder);
  for (gint k = 0; read && k < decoder.channel_count; k++)
    {
      const gchar *name = decoder.channels[k].channel_name,
                  *place = name[0] && !name[1] ? strchr (order, name[0]) : NULL;

      for (gint row = 0; place && row < chunk->height; row++)
        lat_raster_store (raster, (gint) (place - order), x, y + row, chunk->width,
                          planes + k * size + (gsize) row * chunk->width, 1);
    }
  exr_decoding_destroy (context, &decoder);
  return read;
}

static gboolean
read_floats (Context context, const LatLayout *layout, LatRaster *raster)
{
  gint32 width = layout->width, height = 0;
  exr_storage_t storage;
  exr_attr_box2i_t box;

  if (exr_get_storage (context, 0, &storage) || exr_get_data_window (context, 0, &box)
      || storage > EXR_STORAGE_TILED
      || (storage == EXR_STORAGE_TILED ? exr_get_tile_sizes (context, 0, 0, 0, &width, &height)
                                       : exr_get_scanlines_per_chunk (context, 0, &height))
      || width <= 0 || height <= 0)
    return FALSE;
  for (gint y = 0; y < layout->height; y += height)
    for (gint x = 0; x < layout->width; x += width)
      {
        exr_chunk_info_t chunk;

        if ((storage == EXR_STORAGE_TILED
                 ? exr_read_tile_chunk_info (context, 0, x / width, y / height, 0, 0, &chunk)
                 : exr_read_scanline_chunk_info (context, 0, box.min.y + y, &chunk))
            || !read_chunk (context, &chunk, x, y, layout, raster))
          return FALSE;
      }
  return TRUE;
}

/* The library's older interface gives halves only, but knows every compression and layout.  */
static gboolean
read_halves (const gchar *path, const LatLayout *layout, LatRaster *raster)
{
  ImfInputFile *file = ImfOpenInputFile (path);
  g_autofree ImfRgba *row = g_new0 (ImfRgba, layout->width);
  g_autofree gfloat *floats = g_new (gfloat, (gsize) 4 * layout->width);
  gint left = 0, top = 0, right, bottom;

  if (!file)
    return FALSE;
  ImfHeaderDataWindow (ImfInputHeader (file), &left, &top, &right, &bottom);

  gboolean read = ImfInputSetFrameBuffer (file, row - left, 1, 0);
  for (gint y = 0; read && y < layout->height; y++)
    {
      read = ImfInputReadPixels (file, top + y, top + y);
      ImfHalfToFloatArray (4 * layout->width, &row->r, floats);
      for (gint c = 0; c < layout->n_colours + layout->has_alpha; c++)
        lat_raster_store (raster, c, 0, y, layout->width, floats + (c < layout->n_colours ? c : 3),
                          4);
    }
  ImfCloseInputFile (file);
  return read;
}

LatPicture *
lat_exr_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_auto (Context) context = NULL;
  gboolean deep = FALSE;
  LatHeader header;

  if (!lat_exr_header (path, &header, error))
    return NULL;

  g_autofree gchar *letters
      = start_reading (&context, path) ? list_channels (context, &deep) : g_strdup ("");
  const gboolean rgb = strchr (letters, 'R') && strchr (letters, 'G') && strchr (letters, 'B'),
                 has_alpha = strchr (letters, 'A') != NULL;
  if (!rgb && !strchr (letters, 'Y'))
    {
      lat_fail_read (error, path, _ ("it has no colour or luminance channels"));
      return NULL;
    }

  const LatLayout layout = { .width = header.width,
                             .height = header.height,
                             .n_colours = rgb || !deep ? 3 : 1,
                             .has_alpha = has_alpha,
                             .premultiplied = has_alpha,
                             .sample = LAT_SAMPLE_FLOAT,
                             .bits = 32,
                             .space = header.space };
  g_autoptr (LatRaster) raster = lat_raster_new (&layout, error);
  if (!raster)
    return NULL;
  if ((deep && read_floats (context, &layout, raster)) || read_halves (path, &layout, raster))
    return lat_raster_finish (raster, storage);
  lat_fail_read (error, path, _ ("it is cut short or damaged"));
  return NULL;
}

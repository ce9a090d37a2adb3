/* Reads OpenEXR files.  */
#include "formats/codecs/codecs.h"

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

/* Which of a file's pixels make the picture.  */
typedef struct
{
  gint part;
  gchar layer[256]; /* the start of its channels' names: "" or "NAME." */
  gboolean grey, has_alpha, has_chroma;
  exr_attr_box2i_t data, display;
} Choice;

/* The letter of CHANNEL if it is in the chosen layer, or else 0.  */
static gchar
letter_of (const Choice *choice, const gchar *channel)
{
  const gsize length = strlen (choice->layer);

  if (!g_str_has_prefix (channel, choice->layer) || strlen (channel) != length + 1)
    return 0;
  return channel[length];
}

static gboolean
has_letter (const Choice *choice, const exr_attr_chlist_t *channels, gchar letter)
{
  for (gint k = 0; k < channels->num_channels; k++)
    if (letter_of (choice, channels->entries[k].name.str) == letter)
      return TRUE;
  return FALSE;
}

/* Chooses the layer to read: the unnamed one if it has colour, else a renderer's "Combined" pass,
 * else the first with colour, else plain luminance.  Returns a score, which is 0 if the part has no
 * picture.  */
static gint
choose_layer (const exr_attr_chlist_t *channels, Choice *choice)
{
  Choice tried = *choice;
  gint best = 0;

  for (gint k = 0; k < channels->num_channels; k++)
    {
      const gchar *name = channels->entries[k].name.str, *dot = strrchr (name, '.');

      g_strlcpy (tried.layer, name, dot ? MIN ((gsize) (dot - name) + 2, sizeof tried.layer) : 1);
      tried.grey = !(has_letter (&tried, channels, 'R') && has_letter (&tried, channels, 'G')
                     && has_letter (&tried, channels, 'B'));
      tried.has_alpha = has_letter (&tried, channels, 'A');
      tried.has_chroma = tried.grey && g_str_equal (name, "BY");

      const gint score
          = tried.grey ? (dot || !has_letter (&tried, channels, 'Y') ? 0 : 1 + tried.has_chroma)
            : !dot     ? 5
            : strstr (name, "Combined.") ? 4
                                         : 3;
      if (score > best)
        {
          best = score;
          *choice = tried;
        }
    }
  return best;
}

static gboolean
inspect (Context *context, const gchar *path, Choice *choice, LatHeader *header, GError **error)
{
  exr_attr_chromaticities_t xy;
  gint n_parts = 0, score = 0;

  if (!start_reading (context, path) || exr_get_count (*context, &n_parts))
    return lat_fail_read (error, path, _ ("its header is damaged"));
  for (gint part = 0; part < n_parts && score == 0; part++)
    {
      const exr_attr_chlist_t *channels = NULL;

      choice->part = part;
      score = exr_get_channels (*context, part, &channels) ? 0 : choose_layer (channels, choice);
    }
  if (score == 0)
    return lat_fail_read (error, path, _ ("it has no colour or luminance channels"));
  if (exr_get_data_window (*context, choice->part, &choice->data)
      || exr_get_display_window (*context, choice->part, &choice->display))
    return lat_fail_read (error, path, _ ("its header is damaged"));

  const exr_attr_box2i_t *box = &choice->display, *data = &choice->data;
  const gint64 width = (gint64) box->max.x - box->min.x + 1,
               height = (gint64) box->max.y - box->min.y + 1;
  *header = (LatHeader){
    .format = LAT_FORMAT_EXR, .width = (gint) width, .height = (gint) height, .floating = TRUE
  };
  if (exr_attr_get_chromaticities (*context, choice->part, "chromaticities", &xy)
      == EXR_ERR_SUCCESS)
    header->space = lat_space_from_chromaticities ((gfloat[]){
        xy.red_x, xy.red_y, xy.green_x, xy.green_y, xy.blue_x, xy.blue_y, xy.white_x, xy.white_y });
  return lat_check_size (path, width, height, error)
         && lat_check_size (path, (gint64) data->max.x - data->min.x + 1,
                            (gint64) data->max.y - data->min.y + 1, error);
}

gboolean
lat_exr_header (const gchar *path, LatHeader *header, GError **error)
{
  g_auto (Context) context = NULL;

  return inspect (&context, path, &(Choice){ 0 }, header, error);
}

gchar *
lat_exr_mark (const gchar *path)
{
  g_auto (Context) context = NULL;
  const gchar *mark = NULL;

  return start_reading (&context, path)
                 && !exr_attr_get_string (context, 0, LAT_HEADER_MARK, NULL, &mark)
             ? g_strdup (mark)
             : NULL;
}

/* Stores COUNT samples that start at X, Y in the data window, cropped to the display window.  */
static void
store (LatRaster *raster, const Choice *choice, gint channel, gint x, gint y, gint count,
       const gfloat *samples, gsize stride)
{
  const exr_attr_box2i_t *shown = &choice->display;
  const gint64 left = (gint64) choice->data.min.x + x, row = (gint64) choice->data.min.y + y,
               from = MAX (left, shown->min.x), to = MIN (left + count - 1, shown->max.x);

  if (row >= shown->min.y && row <= shown->max.y && from <= to)
    lat_raster_store (raster, channel, (gint) (from - shown->min.x), (gint) (row - shown->min.y),
                      (gint) (to - from + 1), samples + (from - left) * stride, stride);
}

/* A chunk that compression did not shrink is stored as it is, as floats always are with B44.
 * OpenEXR 3.1 would still decompress it.  */
static exr_result_t
copy_chunk (exr_decode_pipeline_t *decoder)
{
  memmove (decoder->unpacked_buffer, decoder->packed_buffer, decoder->chunk.packed_size);
  return EXR_ERR_SUCCESS;
}

static gboolean
read_chunk (Context context, const Choice *choice, const exr_chunk_info_t *chunk, gint x, gint y,
            LatRaster *raster)
{
  const gchar *order = choice->grey ? "YA" : "RGBA";
  const gsize size = (gsize) chunk->width * chunk->height;
  exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;

  if (exr_decoding_initialize (context, choice->part, chunk, &decoder))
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

  gboolean read = planes && !exr_decoding_choose_default_routines (context, choice->part, &decoder);
  if (decoder.decompress_fn && chunk->packed_size == chunk->unpacked_size)
    decoder.decompress_fn = copy_chunk;
  read = read && !exr_decoding_run (context, choice->part, &decoder);
  for (gint k = 0; read && k < decoder.channel_count; k++)
    {
      const gchar letter = letter_of (choice, decoder.channels[k].channel_name),
                  *place = letter ? strchr (order, letter) : NULL;

      for (gint row = 0; place && row < chunk->height; row++)
        store (raster, choice, (gint) (place - order), x, y + row, chunk->width,
               planes + k * size + (gsize) row * chunk->width, 1);
    }
  exr_decoding_destroy (context, &decoder);
  return read;
}

static gboolean
read_floats (Context context, const Choice *choice, LatRaster *raster)
{
  const gint part = choice->part, width = choice->data.max.x - choice->data.min.x + 1,
             height = choice->data.max.y - choice->data.min.y + 1;
  gint32 across = width, down = 0;
  exr_storage_t storage;

  if (exr_get_storage (context, part, &storage)
      || (storage != EXR_STORAGE_TILED && storage != EXR_STORAGE_SCANLINE)
      || (storage == EXR_STORAGE_TILED ? exr_get_tile_sizes (context, part, 0, 0, &across, &down)
                                       : exr_get_scanlines_per_chunk (context, part, &down))
      || across <= 0 || down <= 0)
    return FALSE;
  for (gint y = 0; y < height; y += down)
    for (gint x = 0; x < width; x += across)
      {
        exr_chunk_info_t chunk;

        if ((storage == EXR_STORAGE_TILED
                 ? exr_read_tile_chunk_info (context, part, x / across, y / down, 0, 0, &chunk)
                 : exr_read_scanline_chunk_info (context, part, choice->data.min.y + y, &chunk))
            || !read_chunk (context, choice, &chunk, x, y, raster))
          return FALSE;
      }
  return TRUE;
}

/* Reads the file through OpenEXR's older interface, which supports every compression and
 * luminance-chroma files.  It gives only half floats, and only the first part's unnamed layer.  */
static gboolean
read_halves (const gchar *path, const Choice *choice, const LatLayout *layout, LatRaster *raster)
{
  const gint width = choice->data.max.x - choice->data.min.x + 1;
  ImfInputFile *file = choice->part == 0 && !*choice->layer ? ImfOpenInputFile (path) : NULL;
  g_autofree ImfRgba *row = g_new0 (ImfRgba, width);
  g_autofree gfloat *floats = g_new (gfloat, (gsize) 4 * width);

  if (!file)
    return FALSE;

  gboolean read = ImfInputSetFrameBuffer (file, row - choice->data.min.x, 1, 0);
  for (gint y = choice->data.min.y; read && y <= choice->data.max.y; y++)
    {
      read = ImfInputReadPixels (file, y, y);
      ImfHalfToFloatArray (4 * width, &row->r, floats);
      for (gint c = 0; c < layout->n_colours + layout->has_alpha; c++)
        store (raster, choice, c, 0, y - choice->data.min.y, width,
               floats + (c < layout->n_colours ? c : 3), 4);
    }
  ImfCloseInputFile (file);
  return read;
}

LatPicture *
lat_exr_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_auto (Context) context = NULL;
  exr_compression_t compression = EXR_COMPRESSION_NONE;
  Choice choice = { 0 };
  LatHeader header = { 0 };

  if (!inspect (&context, path, &choice, &header, error))
    return NULL;

  const LatLayout layout = { .width = header.width,
                             .height = header.height,
                             .n_colours = choice.grey && !choice.has_chroma ? 1 : 3,
                             .has_alpha = choice.has_alpha,
                             .premultiplied = choice.has_alpha,
                             .sample = LAT_SAMPLE_FLOAT,
                             .bits = 32,
                             .space = header.space };
  g_autoptr (LatRaster) raster = lat_raster_new (&layout, error);
  if (!raster)
    return NULL;

  /* What the data window does not cover is empty.  */
  for (gint y = 0;
       memcmp (&choice.data, &choice.display, sizeof choice.data) != 0 && y < layout.height; y++)
    for (gint c = 0; c < layout.n_colours + layout.has_alpha; c++)
      lat_raster_store (raster, c, 0, y, layout.width, &(gfloat){ 0 }, 0);
  if ((!choice.has_chroma && read_floats (context, &choice, raster))
      || read_halves (path, &choice, &layout, raster))
    return lat_raster_finish (raster, storage);
  exr_get_compression (context, choice.part, &compression);
  lat_fail_read (
      error, path,
      *choice.layer && (compression == EXR_COMPRESSION_DWAA || compression == EXR_COMPRESSION_DWAB)
          ? _ ("its pixels are in a form that is not supported")
          : _ ("it is cut short or damaged"));
  return NULL;
}

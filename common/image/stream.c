#include "image/stream.h"

#include "base/limits.h"
#include "base/parallel.h"

#define STRIPS_IN_FLIGHT 3

#define INTERLEAVE(Type, value)                                                                    \
  for (gint i = 0; i < span->count; i++)                                                           \
    for (gint c = 0; c < n_channels; c++)                                                          \
  ((Type *) pixels)[n_channels * i + c] = (Type) (value)

/* 8-bit codes come from a table that is indexed by a float's top bits.  It has 1,024 entries a
 * stop, which is accurate to a twentieth of a level, and starts at 2^-13, which is black.  */
#define BYTE_SHIFT 13
#define FIRST_BITS ((127 - 13) << 23)
#define N_BYTES (13 * 1024 + 1)

static const guint8 *
byte_table (void)
{
  static guint8 bytes[N_BYTES];
  static gsize filled;

  if (g_once_init_enter (&filled))
    {
      for (gint i = 0; i < N_BYTES; i++)
        bytes[i] = (guint8) (255
                                 * lat_encode ((LatBits){
                                     .bits = FIRST_BITS + ((2 * i + 1) << (BYTE_SHIFT - 1)) }
                                                   .real)
                             + 0.5f);
      g_once_init_leave (&filled, TRUE);
    }
  return bytes;
}

LAT_INLINE gfloat
channel_of (const LatSpan *span, gint c, gint i)
{
  return c < 3 ? span->rgb[c][i] : span->alpha[i];
}

LAT_INLINE void
pack (const LatSpan *restrict span, LatPacking packing, gint n_channels, gpointer restrict pixels)
{
  if (packing == LAT_PACK_FLOAT)
    {
      INTERLEAVE (gfloat, channel_of (span, c, i));
      return;
    }

  gint32 codes[4][LAT_SPAN];
  for (gint i = 0; n_channels == 4 && i < span->count; i++)
    codes[3][i] = (gint32) ((packing == LAT_PACK_U8 ? 255.0f : 65535.0f) * span->alpha[i] + 0.5f);
  if (packing == LAT_PACK_U8)
    {
      const guint8 *bytes = byte_table ();

      for (gint c = 0; c < 3; c++)
        for (gint i = 0; i < span->count; i++)
          codes[c][i]
              = ((LatBits){ .real = lat_clamp (span->rgb[c][i], 0x1p-13f, 1) }.bits - FIRST_BITS)
                >> BYTE_SHIFT;
      INTERLEAVE (guint8, c < 3 ? bytes[codes[c][i]] : codes[c][i]);
      return;
    }
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      codes[c][i] = (gint32) (65535 * lat_encode (lat_clamp (span->rgb[c][i], 0, 1)) + 0.5f);
  INTERLEAVE (guint16, codes[c][i]);
}

LAT_VECTORISED void
lat_span_pack (const LatSpan *span, LatPacking packing, gint n_channels, gpointer pixels)
{
  /* A constant stride lets the loops vectorise.  */
  if (n_channels == 3)
    pack (span, packing, 3, pixels);
  else
    pack (span, packing, 4, pixels);
}

/* Two threads that hand strips to each other: the caller's, which does the I/O, and a helper.  */
typedef struct Relay Relay;
struct Relay
{
  gint width, height;
  gsize pixel_bytes;
  LatTask row_task; /* run by the helper for each row of its strip, given the Relay */
  gpointer job;
  guint8 *strip; /* the helper's */
  gint strip_y;
  GAsyncQueue *to_helper, *to_caller;
  gint stopped;
};

static gpointer
help (gpointer data)
{
  Relay *relay = data;

  for (relay->strip_y = 0; relay->strip_y < relay->height; relay->strip_y += LAT_STRIP_ROWS)
    {
      relay->strip = g_async_queue_pop (relay->to_helper);
      if (g_atomic_int_get (&relay->stopped))
        break;
      lat_parallel_for (MIN (LAT_STRIP_ROWS, relay->height - relay->strip_y), relay->width,
                        relay->row_task, relay);
      g_async_queue_push (relay->to_caller, relay->strip);
    }
  return NULL;
}

static gpointer
relay_row (const Relay *relay, gint row)
{
  return relay->strip + relay->pixel_bytes * relay->width * row;
}

/* Moves all the strips.  If OUTWARD, the helper fills them and TRANSFER empties them; otherwise it
 * is the other way round.  */
static gboolean
run_relay (Relay *relay, gboolean outward, LatSink transfer, gpointer data,
           const LatProgress *progress, GError **error)
{
  const gsize strip_bytes = relay->pixel_bytes * relay->width * MIN (LAT_STRIP_ROWS, relay->height);
  g_autofree guint8 *strips = lat_try_alloc (STRIPS_IN_FLIGHT * strip_bytes, error);
  g_autoptr (GAsyncQueue) to_helper = g_async_queue_new (), to_caller = g_async_queue_new ();

  if (!strips)
    return FALSE;
  relay->to_helper = to_helper;
  relay->to_caller = to_caller;
  for (gint i = 0; i < STRIPS_IN_FLIGHT; i++)
    g_async_queue_push (outward ? to_helper : to_caller, strips + i * strip_bytes);

  GThread *helper = g_thread_try_new ("strips", help, relay, error);
  gboolean going = helper != NULL;
  for (gint y = 0; going && y < relay->height; y += LAT_STRIP_ROWS)
    {
      gpointer strip = g_async_queue_pop (to_caller);

      going = transfer (data, strip, y, MIN (LAT_STRIP_ROWS, relay->height - y), error)
              && lat_progress (progress, (gdouble) y / relay->height, error);
      g_atomic_int_set (&relay->stopped, !going);
      g_async_queue_push (to_helper, strip);
    }
  if (helper)
    g_thread_join (helper);
  return going;
}

typedef struct
{
  const LatSource *source;
  LatPacking packing;
  gint n_channels;
} Packing;

static void
pack_row (gpointer data, gint row)
{
  const Relay *relay = data;
  const Packing *job = relay->job;
  LatSpan span;

  for (gint i = 0; !job->source->has_alpha && job->n_channels == 4 && i < LAT_SPAN; i++)
    span.alpha[i] = 1;
  for (gint x = 0; x < relay->width; x += LAT_SPAN)
    {
      lat_source_read (job->source, &span, x, relay->strip_y + row, relay->width);
      lat_span_pack (&span, job->packing, job->n_channels,
                     (guint8 *) relay_row (relay, row) + x * relay->pixel_bytes);
    }
}

gboolean
lat_stream (const LatSource *source, LatPacking packing, gboolean with_alpha, LatSink sink,
            gpointer data, const LatProgress *progress, GError **error)
{
  static const gsize sample_bytes[]
      = { [LAT_PACK_FLOAT] = 4, [LAT_PACK_U8] = 1, [LAT_PACK_U16] = 2 };
  Packing job = { source, packing, with_alpha ? 4 : 3 };
  Relay relay = { .width = source->width,
                  .height = source->height,
                  .pixel_bytes = job.n_channels * sample_bytes[packing],
                  .row_task = pack_row,
                  .job = &job };

  return run_relay (&relay, TRUE, sink, data, progress, error);
}

typedef struct
{
  GeglBuffer *buffer;
  GeglRectangle area;
  const Babl *format; /* asked of the buffer */
  const Babl *fish;   /* between that and linear light, or NULL */
} Transfer;

static Transfer
plan_transfer (GeglBuffer *buffer, GeglRectangle area, const LatEncoding *encoding,
               gboolean has_alpha, gboolean outward)
{
  const gchar *linear = has_alpha ? "RGBA float" : "RGB float",
              *stored = has_alpha ? "R'G'B'A float" : "R'G'B' float";

  if (!encoding->curve)
    return (Transfer){ buffer, area, babl_format_with_space (linear, encoding->label), NULL };

  const Babl *light = babl_format_with_space (linear, encoding->curve),
             *codes = babl_format_with_space (stored, encoding->curve);
  return (Transfer){ buffer, area, babl_format_with_space (stored, encoding->label),
                     outward ? babl_fish (light, codes) : babl_fish (codes, light) };
}

static void
convert_strip (const Transfer *transfer, gpointer pixels, gint n_rows)
{
  const gsize row_bytes
      = (gsize) babl_format_get_bytes_per_pixel (transfer->format) * transfer->area.width;
  g_autofree guint8 *copy = transfer->fish ? g_malloc (row_bytes) : NULL;

  for (gint row = 0; copy && row < n_rows; row++)
    {
      memcpy (copy, (guint8 *) pixels + row * row_bytes, row_bytes);
      babl_process (transfer->fish, copy, (guint8 *) pixels + row * row_bytes,
                    transfer->area.width);
    }
}

static gboolean
fetch_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error G_GNUC_UNUSED)
{
  const Transfer *transfer = data;

  gegl_buffer_get (
      transfer->buffer,
      GEGL_RECTANGLE (transfer->area.x, transfer->area.y + y, transfer->area.width, n_rows), 1,
      transfer->format, pixels, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  convert_strip (transfer, pixels, n_rows);
  return TRUE;
}

static gboolean
store_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error G_GNUC_UNUSED)
{
  const Transfer *transfer = data;

  convert_strip (transfer, pixels, n_rows);
  gegl_buffer_set (
      transfer->buffer,
      GEGL_RECTANGLE (transfer->area.x, transfer->area.y + y, transfer->area.width, n_rows), 0,
      transfer->format, pixels, GEGL_AUTO_ROWSTRIDE);
  return TRUE;
}

static void
unpack_row (gpointer data, gint row)
{
  const Relay *relay = data;

  lat_picture_set_row (relay->job, relay->strip_y + row, relay_row (relay, row));
}

LatPicture *
lat_picture_from_buffer (GeglBuffer *buffer, const GeglRectangle *area, const LatEncoding *encoding,
                         const LatProgress *progress, GError **error)
{
  const gboolean has_alpha = babl_format_has_alpha (gegl_buffer_get_format (buffer))
                             || !gegl_rectangle_contains (gegl_buffer_get_extent (buffer), area);
  g_autoptr (LatPicture) picture
      = lat_picture_new (area->width, area->height, has_alpha, encoding->space, error);
  Transfer transfer = plan_transfer (buffer, *area, encoding, has_alpha, FALSE);
  Relay relay = { .width = area->width,
                  .height = area->height,
                  .pixel_bytes = has_alpha ? 16 : 12,
                  .row_task = unpack_row,
                  .job = picture };

  if (!picture || !run_relay (&relay, FALSE, fetch_strip, &transfer, progress, error))
    return NULL;
  lat_picture_sanitise (picture);
  return g_steal_pointer (&picture);
}

gboolean
lat_stream_to_buffer (const LatSource *source, GeglBuffer *buffer, gint x, gint y,
                      const LatEncoding *encoding, const LatProgress *progress, GError **error)
{
  Transfer transfer = plan_transfer (buffer, (GeglRectangle){ x, y, source->width, source->height },
                                     encoding, source->has_alpha, TRUE);

  return lat_stream (source, LAT_PACK_FLOAT, source->has_alpha, store_strip, &transfer, progress,
                     error);
}

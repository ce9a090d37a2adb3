; The tests' words for what GIMP 2.10 spells its own way.

(gimp-plugin-enable-precision)

(define gimp-3? #f)
(define eight-bits PRECISION-U8-GAMMA)
(define sixteen-bits PRECISION-U16-GAMMA)
(define (open-image path) (car (gimp-file-load RUN-NONINTERACTIVE path path)))
(define (save-layer layer path) (gimp-file-save RUN-NONINTERACTIVE (image-of layer) layer path path))
(define (layers image) (vector->list (cadr (gimp-image-get-layers image))))
(define (images) (vector->list (cadr (gimp-image-list))))
(define (activate layer) (gimp-image-set-active-layer (image-of layer) layer))
(define (width layer) (car (gimp-drawable-width layer)))
(define (canvas-width image) (car (gimp-image-width image)))
(define offsets gimp-drawable-offsets)
(define (drawables layer) layer)
(define (call-on-files procedure mode paths options) (procedure mode (length paths) paths options))
(define (convert-profile image path)
  (gimp-image-convert-color-profile-from-file image (string-append "file://" path) 1 FALSE))

; A 32-bit float channel of one pixel, from its little-endian bytes.
(define (sample layer x y channel)
  (let* ((bytes (cadr (gimp-drawable-get-pixel layer x y)))
         (byte (lambda (n) (modulo (vector-ref bytes (+ (* 4 channel) n)) 256)))
         (exponent (+ (* 2 (modulo (byte 3) 128)) (quotient (byte 2) 128)))
         (fraction (+ (byte 0) (* 256 (byte 1)) (* 65536 (modulo (byte 2) 128)))))
    (if (= exponent 0) 0 (* (+ 1 (/ fraction 8388608.0)) (expt 2.0 (- exponent 127))))))

(define (samples layer places) (map (lambda (place) (apply sample layer place)) places))


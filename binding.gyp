{
  "includes": ["engine/kernels/native/kernels.gypi"]
}

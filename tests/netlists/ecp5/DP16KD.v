// The ECP5's RAM block of 18 kilobits, with ports A and B on one clock. README.md gives the source
// of each rule. A result that Lattice leaves open is noise, so that no design can rely on it.
module DP16KD (
  input  CLKA, CEA, OCEA, WEA, RSTA, CSA2, CSA1, CSA0,
  input  ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0,
  input  DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5, DIA4,
         DIA3, DIA2, DIA1, DIA0,
  output DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5, DOA4,
         DOA3, DOA2, DOA1, DOA0,
  input  CLKB, CEB, OCEB, WEB, RSTB, CSB2, CSB1, CSB0,
  input  ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0,
  input  DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5, DIB4,
         DIB3, DIB2, DIB1, DIB0,
  output DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4,
         DOB3, DOB2, DOB1, DOB0
);
  parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18;
  parameter WRITEMODE_A = "NORMAL", WRITEMODE_B = "NORMAL";
  parameter CSDECODE_A = "0b000", CSDECODE_B = "0b000";
  // Without an output register, OCEA and OCEB do nothing.
  parameter REGMODE_A = "NOREG", REGMODE_B = "NOREG";
  // Only these values are modelled.
  parameter CLKAMUX = "CLKA", CLKBMUX = "CLKB";
  // These do not matter, since a reset stops the simulation.
  parameter GSR = "ENABLED", RESETMODE = "SYNC", ASYNC_RESET_RELEASE = "SYNC";
  parameter [319:0] INITVAL_00 = 0, INITVAL_01 = 0, INITVAL_02 = 0, INITVAL_03 = 0, INITVAL_04 = 0,
    INITVAL_05 = 0, INITVAL_06 = 0, INITVAL_07 = 0, INITVAL_08 = 0, INITVAL_09 = 0, INITVAL_0A = 0,
    INITVAL_0B = 0, INITVAL_0C = 0, INITVAL_0D = 0, INITVAL_0E = 0, INITVAL_0F = 0, INITVAL_10 = 0,
    INITVAL_11 = 0, INITVAL_12 = 0, INITVAL_13 = 0, INITVAL_14 = 0, INITVAL_15 = 0, INITVAL_16 = 0,
    INITVAL_17 = 0, INITVAL_18 = 0, INITVAL_19 = 0, INITVAL_1A = 0, INITVAL_1B = 0, INITVAL_1C = 0,
    INITVAL_1D = 0, INITVAL_1E = 0, INITVAL_1F = 0, INITVAL_20 = 0, INITVAL_21 = 0, INITVAL_22 = 0,
    INITVAL_23 = 0, INITVAL_24 = 0, INITVAL_25 = 0, INITVAL_26 = 0, INITVAL_27 = 0, INITVAL_28 = 0,
    INITVAL_29 = 0, INITVAL_2A = 0, INITVAL_2B = 0, INITVAL_2C = 0, INITVAL_2D = 0, INITVAL_2E = 0,
    INITVAL_2F = 0, INITVAL_30 = 0, INITVAL_31 = 0, INITVAL_32 = 0, INITVAL_33 = 0, INITVAL_34 = 0,
    INITVAL_35 = 0, INITVAL_36 = 0, INITVAL_37 = 0, INITVAL_38 = 0, INITVAL_39 = 0, INITVAL_3A = 0,
    INITVAL_3B = 0, INITVAL_3C = 0, INITVAL_3D = 0, INITVAL_3E = 0, INITVAL_3F = 0;

  localparam [64*320-1:0] INITVAL = {INITVAL_3F, INITVAL_3E, INITVAL_3D, INITVAL_3C, INITVAL_3B,
    INITVAL_3A, INITVAL_39, INITVAL_38, INITVAL_37, INITVAL_36, INITVAL_35, INITVAL_34, INITVAL_33,
    INITVAL_32, INITVAL_31, INITVAL_30, INITVAL_2F, INITVAL_2E, INITVAL_2D, INITVAL_2C, INITVAL_2B,
    INITVAL_2A, INITVAL_29, INITVAL_28, INITVAL_27, INITVAL_26, INITVAL_25, INITVAL_24, INITVAL_23,
    INITVAL_22, INITVAL_21, INITVAL_20, INITVAL_1F, INITVAL_1E, INITVAL_1D, INITVAL_1C, INITVAL_1B,
    INITVAL_1A, INITVAL_19, INITVAL_18, INITVAL_17, INITVAL_16, INITVAL_15, INITVAL_14, INITVAL_13,
    INITVAL_12, INITVAL_11, INITVAL_10, INITVAL_0F, INITVAL_0E, INITVAL_0D, INITVAL_0C, INITVAL_0B,
    INITVAL_0A, INITVAL_09, INITVAL_08, INITVAL_07, INITVAL_06, INITVAL_05, INITVAL_04, INITVAL_03,
    INITVAL_02, INITVAL_01, INITVAL_00};
  // At a width of 36 the block is pseudo dual-port: A only writes, B only reads, and the wide port
  // borrows the other's data pins. A's pins carry the low half.
  localparam PSEUDO = DATA_WIDTH_A == 36 || DATA_WIDTH_B == 36;

  wire [13:0] address_a = {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3,
    ADA2, ADA1, ADA0};
  wire [13:0] address_b = {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3,
    ADB2, ADB1, ADB0};
  wire [17:0] in_a = {DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7,
    DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0};
  wire [17:0] in_b = {DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7,
    DIB6, DIB5, DIB4, DIB3, DIB2, DIB1, DIB0};
  // What each port has read, and that one read later.
  reg [35:0] read_a, read_b, register_a, register_b;
  wire [35:0] out_a = REGMODE_A == "OUTREG" ? register_a : read_a;
  wire [35:0] out_b = REGMODE_B == "OUTREG" ? register_b : read_b;
  assign {DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5,
    DOA4, DOA3, DOA2, DOA1, DOA0} = DATA_WIDTH_B == 36 ? out_b[17:0] : out_a[17:0];
  assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5,
    DOB4, DOB3, DOB2, DOB1, DOB0} = DATA_WIDTH_B == 36 ? out_b[35:18] : out_b[17:0];
  wire enabled_a = CEA && {CSA2, CSA1, CSA0} == chip_select(CSDECODE_A);
  wire enabled_b = CEB && {CSB2, CSB1, CSB0} == chip_select(CSDECODE_B);

  // Address pins 13 to 5 choose a row of four 9-bit bytes. Pins 4 to 0 choose a word within it.
  reg [35:0] rows [0:511];
  wire [8:0] row_a = address_a[13:5], row_b = address_b[13:5];
  wire [5:0] shift_a = word_shift(DATA_WIDTH_A, address_a[4:0]);
  wire [5:0] shift_b = word_shift(DATA_WIDTH_B, address_b[4:0]);
  // The bits of its row that each port writes on this edge.
  reg [35:0] written_a, written_b;
  integer row;

  initial begin
    if (REGMODE_A != "NOREG" && REGMODE_A != "OUTREG" ||
        REGMODE_B != "NOREG" && REGMODE_B != "OUTREG" ||
        PSEUDO && REGMODE_A != REGMODE_B) not_modelled("this REGMODE");
    if (CLKAMUX != "CLKA" || CLKBMUX != "CLKB") not_modelled("this CLKAMUX or CLKBMUX");
    check_port(DATA_WIDTH_A, WRITEMODE_A, CSDECODE_A);
    check_port(DATA_WIDTH_B, WRITEMODE_B, CSDECODE_B);
    // INITVAL gives each 18 bits five hexadecimal digits, whose top two bits are not stored.
    for (row = 0; row < 512; row = row + 1)
      rows[row] = {INITVAL[40*row+20 +: 18], INITVAL[40*row +: 18]};
    read_a = with_noise(0, ~36'b0);
    read_b = with_noise(0, ~36'b0);
    register_a = with_noise(0, ~36'b0);
    register_b = with_noise(0, ~36'b0);
  end

  // A port that is never enabled may have no clock.
  wire clock = CLKA || CLKB;
  always @(posedge clock) begin
    if (RSTA || RSTB) not_modelled("a reset");
    if (enabled_a && !CLKA || enabled_b && !CLKB) not_modelled("a second clock");
    if (enabled_b && WEB && PSEUDO) not_modelled("a write through port B at width 36");
    written_a = enabled_a && WEA ? write_mask(DATA_WIDTH_A, address_a[3:0]) << shift_a : 36'b0;
    written_b = enabled_b && WEB ? write_mask(DATA_WIDTH_B, address_b[3:0]) << shift_b : 36'b0;
    if (written_a !== 0 && ^{written_a, row_a} === 1'bx ||
        written_b !== 0 && ^{written_b, row_b} === 1'bx)
      not_modelled("a write with an unknown enable or address");

    // An output register may well need CE as well as OCE, so the two must agree.
    if (REGMODE_A == "OUTREG" && OCEA !== (PSEUDO ? CEB : CEA) ||
        REGMODE_B == "OUTREG" && OCEB !== CEB) not_modelled("an OCE that differs from CE");
    if (OCEA) register_a <= read_a;
    if (OCEB) register_b <= read_b;

    // A bit that the other port is writing reads as noise.
    if (enabled_a && !PSEUDO)
      read_a <= port_output(DATA_WIDTH_A, WRITEMODE_A, WEA, address_a[3:0], in_a, read_a,
                            with_noise(rows[row_a], row_a == row_b ? written_b : 0) >> shift_a);
    if (enabled_b)
      read_b <= port_output(DATA_WIDTH_B, WRITEMODE_B, WEB, address_b[3:0], in_b, read_b,
                            with_noise(rows[row_b], row_a == row_b ? written_a : 0) >> shift_b);

    if (written_a) rows[row_a] = rows[row_a] & ~written_a | {in_b, in_a} << shift_a & written_a;
    if (written_b) begin
      rows[row_b] = rows[row_b] & ~written_b | {18'b0, in_b} << shift_b & written_b;
      // A bit that both ports write becomes noise.
      if (row_a == row_b) rows[row_b] = with_noise(rows[row_b], written_a & written_b);
    end
  end

  // Where a word begins in its row. Words of 1, 2 or 4 bits never use a byte's ninth bit.
  function [5:0] word_shift(input integer width, input [4:0] pins);
    case (width)
      36: word_shift = 0;
      18: word_shift = 18 * pins[4];
      9: word_shift = 9 * pins[4:3];
      4: word_shift = 9 * pins[4:3] + 4 * pins[2];
      2: word_shift = 9 * pins[4:3] + 2 * pins[2:1];
      default: word_shift = 9 * pins[4:3] + pins[2:0];
    endcase
  endfunction

  // The bits of a word that a write changes. A wide port's lowest address pins enable its bytes.
  function [35:0] write_mask(input integer width, input [3:0] pins);
    case (width)
      36: write_mask = {{9{pins[3]}}, {9{pins[2]}}, {9{pins[1]}}, {9{pins[0]}}};
      18: write_mask = {18'b0, {9{pins[1]}}, {9{pins[0]}}};
      default: write_mask = ~(~36'b0 << width);
    endcase
  endfunction

  // What an enabled port shows after the edge. `stored` is its word from before any write.
  function [35:0] port_output(input integer width, input [8*15-1:0] mode, input writing,
                              input [3:0] pins, input [35:0] data, held, stored);
    if (!writing) port_output = with_noise(stored, ~36'b0 << width);
    else if (mode == "NORMAL") port_output = held;
    else if (mode == "WRITETHROUGH") port_output = with_noise(data, ~write_mask(width, pins));
    // Lattice offers READBEFOREWRITE only from a width of 9.
    else port_output = with_noise(stored, width < 9 ? ~36'b0 : ~write_mask(width, pins));
  endfunction

  function [35:0] with_noise(input [35:0] value, noisy);
    with_noise = noisy === 0 ? value : value & ~noisy | {$random, $random} & noisy;
  endfunction

  // From text such as "0b001". The lowest bit of a digit's character is its value.
  function [2:0] chip_select(input [8*5-1:0] text);
    chip_select = {text[16], text[8], text[0]};
  endfunction

  task check_port(input integer width, input [8*16-1:0] mode, input [8*6-1:0] select);
    begin
      if (width != 1 && width != 2 && width != 4 && width != 9 && width != 18 && width != 36)
        not_modelled("this DATA_WIDTH");
      if (mode != "NORMAL" && mode != "WRITETHROUGH" && mode != "READBEFOREWRITE")
        not_modelled("this WRITEMODE");
      if ((select & ~48'h010101) != "0b000") not_modelled("this CSDECODE");
    end
  endtask

  task not_modelled(input [8*48-1:0] what);
    $fatal(1, "%m: %0s is not modelled", what);
  endtask
endmodule

// A queue hands on just what it was given, in order, whatever its partners and its reset do.
// It takes an entry whenever it holds fewer than ROOM, never holds more than CAPACITY, and offers
// an entry within LATENCY cycles.
module properties (input clk, rst, i_data, offer, o_ready);
  wire o_data, o_valid, i_ready;
  wire push = offer && i_ready, pop = o_valid && o_ready;
  reg [3:0] held = 0;

`ifdef BURST
  // The writer keeps the rule: in a cycle with `has_room` and no write, it earns a whole burst.
  wire has_room;
  reg [3:0] credit = 0;
  assign i_ready = credit != 0;
  always @(posedge clk) begin
    credit <= rst ? 0 : has_room && !push ? `BURST : credit - push;
    if (started && !$past(rst) && $past(held) < `ROOM) assert (has_room);
  end
  queue dut (.clk(clk), .rst(rst), .i__payload(i_data), .i__valid(push), .has_room(has_room),
             .o__payload(o_data), .o__valid(o_valid), .o__ready(o_ready));
`else
  always @(posedge clk) if (held < `ROOM) assert (i_ready);
  queue dut (.clk(clk), .rst(rst), .i__payload(i_data), .i__valid(offer), .i__ready(i_ready),
             .o__payload(o_data), .o__valid(o_valid), .o__ready(o_ready));
`endif

  // Follow one entry, whichever the solver likes, to the front.
  wire pick = $anyseq;
  reg started = 0, following = 0, entry = 0;
  reg [1:0] waited = 0;
  reg [3:0] ahead = 0;
  always @(posedge clk) begin
    started <= 1;
    held <= rst ? 0 : held + push - pop;
    waited <= rst || o_valid || held == 0 ? 0 : waited + 1;
    if (rst) following <= 0;
    else if (!following) {following, entry, ahead} <= {push && pick, i_data, held - pop};
    else if (pop) {following, ahead} <= {ahead != 0, ahead - 4'd1};

    assert (held <= `CAPACITY);
    assert (waited < `LATENCY);
    if (o_valid) assert (held != 0);
    if (o_valid && following && ahead == 0) assert (o_data == entry);
    if (started && $past(!rst && o_valid && !o_ready)) assert (o_valid);
  end
endmodule

// The AXI4-Stream rules on the decoder's ports, whatever its partners and its reset do.
module properties (
  input clk, rst,
  input [7:0] s_data, input s_user, s_last, s_valid, m_ready, stat_ready
);
  wire s_ready, m_valid, m_last, stat_valid;
  wire [7:0] m_data;
  wire [15:0] m_user;
  wire [31:0] stat_data;
  rslist_decoder dut (
    .clk(clk), .rst(rst),
    .s_axis_tdata(s_data), .s_axis_tuser(s_user), .s_axis_tlast(s_last),
    .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
    .m_axis_tdata(m_data), .m_axis_tuser(m_user), .m_axis_tlast(m_last),
    .m_axis_tvalid(m_valid), .m_axis_tready(m_ready),
    .m_axis_stat_tdata(stat_data), .m_axis_stat_tvalid(stat_valid), .m_axis_stat_tready(stat_ready)
  );

  reg started = 0;
  always @(posedge clk) begin
    started <= 1;
    if (started && $past(rst))
      assert (!m_valid && !stat_valid && !s_ready);
    if (started && !$past(rst) && $past(m_valid && !m_ready))
      assert (m_valid && $stable({m_data, m_user, m_last}));
    if (started && !$past(rst) && $past(stat_valid && !stat_ready))
      assert (stat_valid && $stable(stat_data));
  end

`ifdef COUNTING
  // This depends on the whole state inside, so is checked for a bounded time only.
  reg [7:0] pending = 0;
  always @(posedge clk) begin
    pending <= rst ? 0 : pending + (s_valid && s_ready && s_last) - (stat_valid && stat_ready);
    if (m_valid || stat_valid) assert (pending != 0);
    cover (started && !$past(rst) && $past(stat_valid && !stat_ready) && stat_ready);
  end
`endif
endmodule
